namespace Cmfpt.Formats;

/// <summary>The usual names of columns, best first. Case, spaces and punctuation do not count.</summary>
internal static class ColumnNames
{
    /// <summary>Names for the two ends of an edge that no node is likely to bear.</summary>
    public static readonly (string Source, string Target)[] Ends =
    [
        ("source", "target"),
        ("from", "to"),
        ("src", "dst"),
        ("src", "dest"),
        ("src", "tgt"),
        ("src", "trg"),
        ("source", "destination"),
        ("source", "dest"),
        ("sourceid", "targetid"),
        ("sourcenode", "targetnode"),
        ("fromid", "toid"),
        ("fromnode", "tonode"),
        ("fromnodeid", "tonodeid"),
        ("origin", "destination"),
        ("origin", "dest"),
        ("home", "work"),
        ("hgeocode", "wgeocode"),
        ("sender", "receiver"),
        ("sender", "recipient"),
        ("ego", "alter"),
        ("focal", "neighbor"),
        ("focal", "neighbour"),
        ("citing", "cited"),
        ("startid", "endid"),
    ];

    /// <summary>Names for the ends that could as well be the ids of two nodes.</summary>
    public static readonly (string Source, string Target)[] WeakEnds =
    [
        ("id1", "id2"),
        ("node1", "node2"),
        ("nodea", "nodeb"),
        ("nodei", "nodej"),
        ("numericid1", "numericid2"),
        ("user1", "user2"),
        ("protein1", "protein2"),
        ("v1", "v2"),
        ("x1", "x2"),
        ("i", "j"),
        ("u", "v"),
        ("row", "col"),
        ("row", "column"),
        ("tail", "head"),
        ("start", "end"),
    ];

    public static readonly string[] Weight =
    [
        "weight",
        "weights",
        "w",
        "s000",
        "value",
        "count",
        "flow",
        "flows",
        "commuters",
        "strength",
        "frequency",
        "freq",
        "wt",
        "wgt",
        "trips",
        "gewicht",
        "poids",
        "peso",
    ];

    public static readonly string[] Id =
    [
        "node",
        "nodeid",
        "id",
        "vertex",
        "vertexid",
        "geoid",
        "geoid20",
        "geoid10",
        "geoid2",
        "fips",
        "fipsno",
        "code",
        "nodes",
        "index",
        "name",
    ];

    public static readonly string[] Class =
    [
        "class",
        "classes",
        "classname",
        "group",
        "category",
        "community",
        "cluster",
        "partition",
        "party",
        "department",
        "club",
        "faction",
        "type",
        "label",
        "target",
        "value",
        "modularityclass",
    ];

    public static readonly string[] Time = ["t", "time", "timestamp", "datetime", "date"];

    public static readonly string[] Share =
    [
        "share",
        "count",
        "fraction",
        "proportion",
        "population",
        "value",
        "weight",
        "n",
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
        foreach (var (source, target) in usual)
        {
            if ((Array.IndexOf(keys, source), Array.IndexOf(keys, target)) is ( >= 0, >= 0) ends)
            {
                return ends;
            }
        }

        return null;
    }

    /// <summary>The usual names of the ends with one suffix, as in <c>origin_id</c> and <c>destination_id</c>.</summary>
    public static (int Source, int Target)? FindSuffixedEnds(IReadOnlyList<string> header) =>
        FindEnds(header, [.. Id.SelectMany(id => Ends.Select(ends => (ends.Source + id, ends.Target + id)))]);

    /// <summary>The column of weights: by a usual name, else the only one such as <c>edge_weight</c>; else −1.</summary>
    public static int FindWeight(IReadOnlyList<string> header) =>
        Find(header, Weight) is >= 0 and int usual ? usual
        : Enumerable
            .Range(0, header.Count)
            .Where(column => Key(header[column]) is "edgeweight" or "linkweight" or "tieweight" or "tiestrength")
            .ToArray()
            is [var only]
            ? only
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
}
