using Cmfpt.Formats;
using Cmfpt.Solvers;
using Cmfpt.Studies;
using static Cmfpt.Runner.Words;
using static Cmfpt.Wording;

namespace Cmfpt.Runner;

/// <summary>The report of cmfpt rollcall: the series if there is one, and the latest term in full.</summary>
internal static class RollCallReport
{
    public const string Parties =
        "D is the Democrats and R the Republicans. Two members are joined by the number of roll calls on which they "
        + "voted alike. ";

    private static readonly Estimate Undefined = new(double.NaN, double.NaN);

    public static void Write(OutputFolder folder, RollCallOutput output, CommandContext context) =>
        folder.WriteReport(() => Build(output, context.CommandLine), context);

    private static ReportPage Build(RollCallOutput output, string command)
    {
        IReadOnlyList<AnalysedTerm> terms = output.Terms;
        AnalysedTerm latest = terms.MaxBy(one => one.Term.Congress)!;
        PassageResult result = latest.Result.Passage;
        ReportPage page = terms.Count == 1 ? Open(latest) : new RollCallSeries(terms).Open();
        new PassageSections(page, result, node => NameOf(latest.Term.Members[node]))
        {
            Polarisation = latest.Result.Polarisation,
            ColourOfClass = index =>
                result.Classes[index] switch
                {
                    "D" => Colours.Blue,
                    "R" => Colours.Orange,
                    _ => Colours.Slate,
                },
            StatesFindings = terms.Count > 1,
            Qualifier = When(terms.Count > 1, $": {latest.Term}"),
        }.WriteAll();
        return page.Close(
            new(
                output.Summary.Concat(terms.Select(one => PassageFindings.Kept(one.Result.Passage, $"{one.Term}: "))),
                output.Warnings,
                terms.SelectMany(one => PassageFindings.Method(one.Result.Passage, $"{one.Term}: ")),
                command
            )
        );
    }

    public static Estimate Index(AnalysedTerm one) => one.Result.Polarisation?.Index ?? Undefined;

    public static Estimate Ratio(AnalysedTerm one) => one.Result.Polarisation?.Ratio ?? Undefined;

    public static bool IsApart(AnalysedTerm one) => one.Result.Polarisation is { IsApart: true };

    private static string NameOf(Legislator member) =>
        member.Name.Length == 0 ? member.Id : member.Name + When(member.State.Length > 0, $" ({member.State})");

    private static ReportPage Open(AnalysedTerm one)
    {
        PassageResult result = one.Result.Passage;
        (double there, double back) = (one.Normalised("D", "R"), one.Normalised("R", "D"));
        var page = new ReportPage(
            $"Polarisation: {one.Term}",
            $"From {one.Term.Year} · {Count(result.Nodes.Count, "member")} · {Count(one.Term.RollCalls, "roll call")}"
        );
        bool isTrusted = one.Result.Polarisation is { IsErrorTrusted: true };
        string found =
            isTrusted && double.IsFinite(Index(one).Value)
                ? $"A random walk along shared votes takes {Brief(there)} times as many steps from a Democrat to a "
                    + $"Republican as when the parties are shuffled, and {Brief(back)} times as many the other way. "
                    + When(IsApart(one), "Both are longer than chance at the 5% level. ")
                    + $"Polarisation, the mean of the two, is {Full(Index(one))}, where 1 is chance."
                : $"Polarisation is {(double.IsFinite(Index(one).Value) ? "too rough to give" : "undefined")} here. "
                    + PassageFindings.Found(result);
        page.Findings(PassageFindings.Alerts(result), found, PassageFindings.Sureness(result));
        page.Tiles(
            isTrusted
                ?
                [
                    (Index(one).Value, "polarisation (1 is chance)"),
                    (there, "times chance, D → R"),
                    (back, "times chance, R → D"),
                ]
                : []
        );
        page.Note(Parties + PassageFindings.Primer);
        return page;
    }
}
