using System.Text.RegularExpressions;

namespace Cmfpt.Formats;

/// <summary>
/// How statistical offices name their variables and mark their values: the US Census Bureau (ACS, its summary files,
/// the decennial census and LODES), tidycensus, NHGIS and Nomis.
/// </summary>
internal static partial class CensusCodes
{
    private const RegexOptions AnyCase = RegexOptions.IgnoreCase | RegexOptions.CultureInvariant;

    /// <summary>What tables print where they have no value: a sign such as - or :, or one of these words.</summary>
    public static bool IsNoValue(ReadOnlySpan<char> cell) =>
        cell is "N" or "(X)" or "null" or "NA" or "NaN" || cell.Trim("-–—.…:*").IsEmpty;

    /// <summary>A cell without a footnote, or the flags that Eurostat and others put after it, as in 4.4 p.</summary>
    public static ReadOnlySpan<char> Unflagged(ReadOnlySpan<char> cell) =>
        Flags().EnumerateMatches(cell) is var found && found.MoveNext() ? cell[..found.Current.Index] : cell;

    /// <summary>A median in an open-ended bracket, such as 250,000+ or 2,500-: its bound, and +1 or −1.</summary>
    public static (double Bound, int Side)? OpenEnded(ReadOnlySpan<char> cell) =>
        cell is [_, .., '+' or '-'] && Numbers.TryParse(cell[..^1], DecimalMark.Point, out double bound)
            ? (bound, cell[^1] == '+' ? 1 : -1)
            : null;

    /// <summary>What the variables of one table start with, or null for a name that is no such code.</summary>
    /// <param name="name">A column or variable.</param>
    /// <param name="isNhgis">Whether the file is of NHGIS, whose codes could otherwise be anything.</param>
    public static string? TableOf(string name, bool isNhgis) =>
        BureauCode().Match(name) is { Success: true } code ? code.Groups["table"].Value
        : isNhgis && NhgisCode().Match(name) is { Success: true } own ? own.Groups["table"].Value
        : null;

    /// <summary>Whether a code is the first line of its table, which is the table's total.</summary>
    public static bool IsFirstLine(string name) => BureauCode().Match(name).Groups["line"].Value.TrimStart('0') == "1";

    /// <summary>Whether it is of a table that repeats another for one race, as B01001H does B01001.</summary>
    public static bool IsOfOneRace(string name) =>
        TableOf(name, isNhgis: false) is [.., >= '0' and <= '9', >= 'A' and <= 'I', '_'];

    /// <summary>A margin of error or a note, by its own name or by that of the estimate beside it.</summary>
    public static bool IsMargin(string name, IReadOnlySet<string> names) =>
        Margin().IsMatch(name)
        || (
            name.EndsWith("_se", StringComparison.Ordinal)
            && (names.Contains(name[..^3]) || names.Contains(name[..^2] + "est"))
        )
        || (
            PairedMargin().Match(name).Groups[1] is { Success: true } mark
            && names.Contains($"{name[..mark.Index]}{(mark.Value == "M" ? 'E' : 'e')}{name[(mark.Index + 1)..]}")
        );

    public static bool IsTotal(string name) => Total().IsMatch(name);

    /// <summary>
    /// The steps of a description, such as "Estimate!!Total:!!Male:" or "Ethnic group: White: Irish".
    /// </summary>
    public static string[] Path(string description) =>
        [.. Steps().Split(description).Select(step => step.Trim()).Where(step => step.Length > 0)];

    /// <summary>A description in a Census Bureau export, without what all of them start with.</summary>
    public static string Label(string description) =>
        Prefix().Replace(description, "").Replace("!!", " ", StringComparison.Ordinal);

    [GeneratedRegex(
        @"^((?<table>([BC]\d{5}[A-Z]{0,2}|(P|H|PCT|HCT)\d{1,3}[A-Z]?)_)E?(?<line>\d{3})[EN]?"
            + @"|(?<table>[BC]\d{5}[A-Z]?e)(?<line>\d{1,3})|(?<table>(P|H|PCT|HCT)\d{3}[A-Z]?)(?<line>\d{3,4})"
            + @"|(?<table>S\d{4}_C\d\d_|DP\d\d_)\d{3,4}E?|(?<table>C(A|E|NS|R|T|D|S|FA|FS)|S[AEI])[0-2]\d)$"
    )]
    private static partial Regex BureauCode();

    [GeneratedRegex(@"^(?<table>[A-Z][A-Z0-9]{2,3}[EM]?)\d{3}$")]
    private static partial Regex NhgisCode();

    [GeneratedRegex(
        @"margin of error|^annotation of|(^|[._ ])(moe|stderr)($|[._ ])|^HD02_|_\d{3,4}(M|MA|EA|NA|PM|PE|PEA|PMA)$"
            + @"|^[BC]\d{5}[A-Z]{0,2}_?M\d{1,3}$|measures: Percent$",
        AnyCase
    )]
    private static partial Regex Margin();

    [GeneratedRegex(@"(M|(?<=[._ ])m)(\d{3})?$")]
    private static partial Regex PairedMargin();

    [GeneratedRegex(
        @"^(tot(al)?|all|sum|universe)([._ ]?(pop(ulation)?|households?|hh|people|persons|count"
            + @"|ages|usual residents))?E?:?$"
            + @"|^(pop(ulation)?([._ ]?tot(al)?)?|HD01_VD01|[CS]000|summary_(est|value))$"
            + @"|(^|: )(Total: All|All categories|All usual residents)\b|: Total(; measures: Value)?$",
        AnyCase
    )]
    private static partial Regex Total();

    [GeneratedRegex(@"(?<=[\d:])( +[bcdefinprsuz]{1,3}| *[(\[][a-zA-Z][)\]]| *[*†]+)$")]
    private static partial Regex Flags();

    [GeneratedRegex(@"; measures: Value$|!!|: |:$| - ")]
    private static partial Regex Steps();

    [GeneratedRegex(@"^\s*(!!)?(Estimate(; |!!))?(Total:?( - |!!))?")]
    private static partial Regex Prefix();
}
