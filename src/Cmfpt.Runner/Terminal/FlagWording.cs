using System.Text;
using System.Text.Json.Nodes;
using Cmfpt.Solvers;

namespace Cmfpt.Runner;

/// <summary>A part of a notice as it is saved: some text, or a flag with any value as the flag takes it.</summary>
internal sealed record NoticePart(string Text, bool IsFlag = false, string? Value = null);

/// <summary>Words the remedies of errors and warnings as flags.</summary>
internal static class FlagWording
{
    /// <summary>The flag of every other option is the name of its property: IdColumn is --id-column.</summary>
    private static readonly Dictionary<string, string> Irregular = new()
    {
        ["ReadOptions.NodeIdsPath"] = "--node-ids",
        ["ReadOptions.ClassesPath"] = "--classes",
        ["ReadOptions.CountsPath"] = "--counts",
        ["ReadOptions.MergePath"] = "--merge-table",
        ["ReadOptions.ClassTable.Sheet"] = "--table-sheet",
        ["ReadOptions.ClassTable.Separator"] = "--table-separator",
        ["ReadOptions.ClassTable.Where"] = "--table-where",
        ["TableOptions.DecimalMark"] = "--decimal",
        ["FlowOptions.Format"] = "--flow-format",
        ["FlowOptions.SourceColumn"] = "--home-column",
        ["FlowOptions.TargetColumn"] = "--work-column",
        ["FlowOptions.WeightColumn"] = "--flow-column",
        ["FlowOptions.IdPrefix"] = "--flow-id-prefix",
        ["FlowOptions.NodeIdsPath"] = "--flow-ids",
        ["FlowOptions.IdColumn"] = "--flow-id-column",
        ["FlowOptions.Table.Where"] = "--flow-where",
        ["RollCallOptions.MembersPaths"] = "--members",
        ["RollCallOptions.Congresses"] = "--congress",
        ["OutsideSource.NameColumn"] = "--outside-name-column",
        ["OutsideSource.Where"] = "--outside-where",
        ["OutsideSource.AveragesRepeats"] = "--outside-mean",
    };

    /// <summary>A remedy in the command's own terms, for the holes of its messages.</summary>
    public static Remedy Flag(string name, string? value = null) => new(name, value);

    /// <summary>The text, with flags that can be pasted into the user's shell.</summary>
    public static string Worded(this Notice notice) =>
        string.Concat(notice.ToParts().Select(part => part.IsFlag ? Typed(part.Text, part.Value) : part.Text));

    public static string[] Worded(this IEnumerable<Notice> notices) => [.. notices.Select(Worded)];

    /// <summary>A line of JSON, with a string for each text and [flag, value] for each remedy.</summary>
    public static string AsJson(this Notice notice, Func<string, string> safe) =>
        new JsonArray([
            .. notice.ToParts().Select(part =>
                part.IsFlag
                    ? new JsonArray(safe(part.Text), part.Value is null ? null : safe(part.Value))
                    : (JsonNode)safe(part.Text)
            ),
        ]).ToJsonString();

    /// <summary>The notice in the terms of the command line, which stay the same from release to release.</summary>
    public static NoticePart[] ToParts(this Notice notice) =>
        [
            .. notice.Parts.Select(part =>
                part is Remedy remedy && Argument(remedy) is var (flag, value)
                    ? new NoticePart(flag, IsFlag: true, value)
                    : new NoticePart((string)part)
            ),
        ];

    public static Notice FromParts(NoticePart[] parts) =>
        Notice.Join("", parts.Select(part => part.IsFlag ? new Remedy(part.Text, part) : (object)part.Text));

    /// <summary>MeanField is mean-field. The JSON library could do this, but takes long to load.</summary>
    public static string Hyphenated(string name)
    {
        var words = new StringBuilder();
        for (int at = 0; at < name.Length; at++)
        {
            bool beginsWord = at > 0 && char.IsUpper(name[at]) && !char.IsUpper(name[at - 1]);
            words.Append(beginsWord ? "-" : "").Append(char.ToLowerInvariant(name[at]));
        }

        return words.ToString();
    }

    private static string Typed(string flag, string? value) =>
        value is null ? flag : flag + (value.StartsWith('-') ? "=" : " ") + Quoting.Quote(value);

    private static (string Flag, string? Value) Argument(Remedy remedy)
    {
        string flag = remedy.Option.StartsWith('-')
            ? remedy.Option
            : Irregular.GetValueOrDefault(remedy.Option)
                ?? "--" + Hyphenated(remedy.Option.Split('.')[^1]);
        return remedy.Value switch
        {
            NoticePart saved => (flag, saved.Value),
            bool directed when flag == "--directed" => (directed ? flag : "--undirected", null),
            bool isOn => (flag, isOn ? "yes" : "no"),
            Enum member => (flag, member.ToString().ToLowerInvariant()),
            string[] items => (flag, string.Join(',', items.Select(Item))),
            var value => (flag, value is null ? null : Item($"{value}")),
        };

        static string Item(string item) => item.Contains(',') ? $"\"{item}\"" : item;
    }
}
