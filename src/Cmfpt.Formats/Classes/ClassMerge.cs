using System.IO.Enumeration;
using Cmfpt.Solvers;
using static Cmfpt.Formats.Phrases;

namespace Cmfpt.Formats;

/// <summary>
/// Puts classes together, by rules such as <c>Left=Labour+Green</c> or by a table of old and new names.
/// </summary>
internal sealed class ClassMerge
{
    private readonly List<(string Term, string Class)> rules = [];
    private readonly Dictionary<string, string> table = [],
        found = [];
    private readonly HashSet<string> matched = [];
    private readonly List<string> unlisted = [];
    private readonly string? path;

    public ClassMerge(ReadOptions options, CancellationToken cancellation)
    {
        foreach (string rule in options.Merge)
        {
            rules.AddRange(
                rule.Split('=', 2, StringSplitOptions.TrimEntries) is [[_, ..] name, [_, ..] terms]
                    ? Terms(terms).Select(term => (term, name))
                    : throw Refusal(
                        $"{Option.Merge} takes rules such as Left=Labour+Green or 'White=white*', not {Quote(rule)}."
                    )
            );
        }

        // A header is only one more name that no class has.
        using TableCursor? rows = (path = options.MergePath) is null
            ? null
            : TableFiles
                .Open(InputFile.At(path, cancellation), new() { Encoding = options.ClassTable.Encoding })
                .Read(0);
        while (rows?.Read() == true)
        {
            var (old, merged) = (Spelling.Canonical(rows[0]).ToString(), rows[1].ToString());
            if (rows.Header.Count < 2 || (!table.TryAdd(old, merged) && table[old] != merged))
            {
                throw rows.Error("each row must hold one class and then its new name, and no class may have two.");
            }
        }
    }

    public bool IsEmpty => rules.Count == 0 && path is null;

    /// <summary>The terms between plus signs. A sign that ends a name, as in 65+, is part of it.</summary>
    public static string[] Terms(string sum) =>
        [
            .. (sum + "+")
                .Replace("++", "\0+", StringComparison.Ordinal)
                .Split('+', StringSplitOptions.RemoveEmptyEntries | StringSplitOptions.TrimEntries)
                .Select(term => term.Replace('\0', '+')),
        ];

    /// <summary>The new name of a class, which may also be known by a code. Empty is no class.</summary>
    public string Of(string name, string? code = null)
    {
        if (!found.TryGetValue(name, out string? merged))
        {
            string plain = Spelling.Canonical(name).ToString();
            var fitting = rules.FindAll(rule => Fits(rule.Term, plain) || (code is not null && Fits(rule.Term, code)));
            matched.UnionWith(fitting.Select(rule => rule.Term));
            merged =
                fitting.Count > 0
                    ? fitting[0].Class
                    : table.GetValueOrDefault(plain) ?? table.GetValueOrDefault(code ?? plain);
            unlisted.AddRange(merged is null ? [name] : []);
            found[name] = merged ??= name;
        }

        return merged;
    }

    public Counts Of(Counts counts)
    {
        string[] merged = [.. counts.Names.Zip(counts.Codes, Of)];
        return counts.Regrouped(merged, [.. merged.Where(name => name.Length > 0).Distinct()]);
    }

    /// <summary>Once every class has been seen: a term that fits none is a slip.</summary>
    public void Finish(List<Notice> warnings)
    {
        if (rules.Find(rule => !matched.Contains(rule.Term)).Term is { } unused)
        {
            throw Refusal(
                $"{Option.Merge} names {Quote(unused)}, which fits no class. The classes are {List(found.Keys, 40)}."
            );
        }

        if (path is not null && unlisted.Count > 0)
        {
            warnings.Add($"{path} does not list {List(unlisted)}, which stayed as they are.");
        }
    }

    private static bool Fits(string term, string name) =>
        term == name || (term.AsSpan().ContainsAny('*', '?') && FileSystemName.MatchesSimpleExpression(term, name));
}
