namespace Cmfpt.Formats;

/// <summary>The usual names of columns, best first. Case, spaces and punctuation do not count.</summary>
internal static class ColumnNames
{
    /// <summary>Names for the two ends of an edge that no node is likely to bear.</summary>
    public static readonly (string Source, string Target)[] Ends =
    [
        ("source", "target"), ("from", "to"), ("src", "dst"), ("src", "dest"), ("src", "tgt"), ("src", "trg"),
        ("source", "destination"), ("source", "dest"), ("sourceid", "targetid"), ("sourcenode", "targetnode"),
        ("fromid", "toid"), ("fromnode", "tonode"), ("fromnodeid", "tonodeid"), ("origin", "destination"),
        ("origin", "dest"), ("home", "work"), ("hgeocode", "wgeocode"), ("sender", "receiver"), ("sender", "recipient"),
        ("ego", "alter"), ("focal", "neighbor"), ("focal", "neighbour"), ("citing", "cited"), ("startid", "endid"),
        ("infid", "nearfid"), ("inputid", "targetid"),
    ];

    /// <summary>Names for the ends that could as well be the ids of two nodes.</summary>
    public static readonly (string Source, string Target)[] WeakEnds =
    [
        ("id1", "id2"), ("node1", "node2"), ("nodea", "nodeb"), ("nodei", "nodej"), ("numericid1", "numericid2"),
        ("user1", "user2"), ("protein1", "protein2"), ("v1", "v2"), ("x1", "x2"), ("i", "j"), ("u", "v"),
        ("row", "col"), ("row", "column"), ("tail", "head"), ("start", "end"),
    ];

    public static readonly string[] Weight =
    [
        "weight", "weights", "w", "s000", "value", "count", "flow", "flows", "commuters", "strength", "frequency",
        "freq", "wt", "wgt", "trips", "gewicht", "poids", "peso",
    ];

    public static readonly string[] Id =
    [
        "node", "nodeid", "id", "vertex", "vertexid", "geoid", "geoid20", "geoid10", "geoid2", "fips", "fipsno", "code",
        "nodes", "index", "name",
    ];

    public static readonly string[] Class =
    [
        "class", "classes", "classname", "group", "category", "community", "cluster", "partition", "party",
        "department", "club", "faction", "type", "label", "labels", "nodelabels", "target", "value", "modularityclass",
    ];

    public static readonly string[] Time = ["t", "time", "timestamp", "datetime", "date"];

    /// <summary>Columns that part a table into several, which are seldom meant to be added up.</summary>
    public static readonly string[] Dimension =
    [
        "year", "timeperiod", "period", "wave", "term", "unit", "layer", "relation", "relationship", "interaction",
        "type", "edgetype", "sign",
    ];

    public static readonly string[] Share =
    [
        "share", "count", "fraction", "proportion", "population", "value", "weight", "n", "estimate", "observation",
        "obsvalue",
    ];

    /// <summary>What R, pandas and GIS tools call the numbers of their rows.</summary>
    public static readonly string[] RowNumber =
    [
        "", "unnamed0", "unnamed01", "x", "x1", "index", "level0", "row", "rowid", "rownames", "oid", "fid", "objectid",
    ];

    private static readonly string[] TieWeight =
        ["edgeweight", "edgeweights", "linkweight", "tieweight", "tiestrength"];

    private static readonly (string Source, string Target)[] Prefixes =
    [
        ("h", "w"), ("o", "d"), ("src", "nbr"), ("res", "work"), ("residence", "workplace"),
    ];

    private static readonly string[] Areas =
    [
        "", "geocode", "tract", "county", "block", "bg", "zone", "zip", "area", "taz",
    ];

    public static string Key(string name) => string.Concat(name.Where(char.IsLetterOrDigit)).ToLowerInvariant();

    /// <summary>The place of a name in a list of usual names, or the length of the list.</summary>
    public static int Rank(string name, string[] usual) =>
        Array.IndexOf(usual, Key(name)) is >= 0 and int rank ? rank : usual.Length;

    public static bool IsOneOf(string name, string[] usual) => Rank(name, usual) < usual.Length;

    /// <summary>The column with the first of the names that the header has, or −1.</summary>
    public static int Find(IReadOnlyList<string> header, params ReadOnlySpan<string> names)
    {
        string[] keys = [.. header.Select(Key)];
        foreach (string name in names)
        {
            int found = Enumerable.Range(0, keys.Length).FirstOrDefault(column => header[column] == name, -1);
            found = found < 0 && Key(name) is { Length: > 0 } key ? Array.IndexOf(keys, key) : found;
            if (found >= 0)
            {
                return found;
            }
        }

        return -1;
    }

    public static (int Source, int Target)? FindEnds(
        IReadOnlyList<string> header,
        (string Source, string Target)[] usual
    )
    {
        string[] keys = [.. header.Select(Key)];
        var (source, target) = Array.Find(usual, ends => keys.Contains(ends.Source) && keys.Contains(ends.Target));
        return source is null ? null : (Array.IndexOf(keys, source), Array.IndexOf(keys, target));
    }

    /// <summary>
    /// The ends by any usual names: also those with one suffix, as in <c>origin_id</c> and <c>destination_id</c> or
    /// <c>h_tract</c> and <c>w_tract</c>, and ArcGIS's <c>NID</c> after the id.
    /// </summary>
    public static (int Source, int Target)? FindEnds(IReadOnlyList<string> header) =>
        FindEnds(header, Ends)
        ?? FindEnds(header, WeakEnds)
        ?? FindEnds(
            header,
            [
                .. from id in Id.Concat(Areas)
                from ends in Ends.Concat(Prefixes)
                where (ends.Source + id).Length > 1
                select (ends.Source + id, ends.Target + id),
            ]
        )
        ?? (Find(header, "NID") is > 0 and int neighbour ? (neighbour - 1, neighbour) : null);

    public static bool IsSource(string name) =>
        HasWord(name, "h", "o", "home", "res", "residence", "resident", "origin", "orig", "from", "source", "src");

    public static bool IsTarget(string name) =>
        HasWord(name, "w", "d", "work", "workplace", "pow", "job", "destination", "dest", "to", "target", "dst");

    /// <summary>
    /// The column of weights: by a usual name, else the only one such as <c>edge_weight</c>; else −1.
    /// </summary>
    public static int FindWeight(IReadOnlyList<string> header) =>
        Find(header, Weight) is >= 0 and int usual ? usual
        : header.Where(name => IsOneOf(name, TieWeight)).ToArray() is [var only] ? Find(header, only)
        : -1;

    /// <summary>Whether the names are only those a tool makes up: 0, 1, 2 in pandas, or V1, V2, V3 in R.</summary>
    public static bool AreNumbered(IReadOnlyList<string> header)
    {
        string[] keys = [.. header.Select(Key).SkipWhile(key => key is "" or "unnamed0")];
        return keys is ["0" or "v1" or "x1" or "column1", ..]
            && keys.Index().All(key => key.Item == keys[0][..^1] + Phrases.Digits(key.Index + (keys[0][^1] - '0')));
    }

    /// <summary>Whether the cells hold the usual names of an edge list or of a table of nodes.</summary>
    public static bool AreUsual(string[] cells) =>
        FindEnds(cells, Ends) is not null || cells.Any(cell => IsOneOf(cell, Id));

    // A long word counts anywhere in a name, as in HomeMSOA, and a short one only between marks.
    private static bool HasWord(string name, params string[] words) =>
        name.ToLowerInvariant().Split(' ', '_', '.', '-') is var own
        && words.Any(word =>
            word.Length > 3
                ? Key(name).Contains(word, StringComparison.Ordinal)
                : own.Contains(word) && (word.Length > 1 || own.Length > 1)
        );
}
