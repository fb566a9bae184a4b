using System.Globalization;
using System.Text.Json;
using Cmfpt.Formats;
using Cmfpt.Solvers;
using Cmfpt.Studies;
using static Cmfpt.Runner.Prose;
using static Cmfpt.Wording;

namespace Cmfpt.Runner;

/// <summary>One chamber in one Congress, and what was found. The result's nodes are the term's members.</summary>
internal sealed record AnalysedTerm(RollCallTerm Term, RollCallResult Result)
{
    /// <summary>τ̃ from one party to another; NaN if either has no member.</summary>
    public double Normalised(string source, string target) =>
        Result.Passage.Classes.Contains(source) && Result.Passage.Classes.Contains(target)
            ? Result.Passage.TauNormalised[source, target]
            : double.NaN;
}

/// <summary>A series of terms as JSON, as CSV and for a person to read.</summary>
/// <param name="Terms">By chamber and then by Congress.</param>
/// <param name="Summary">What was read.</param>
/// <param name="Warnings">Every warning, those of the terms included.</param>
internal sealed record RollCallOutput(
    IReadOnlyList<AnalysedTerm> Terms,
    IReadOnlyList<string> Summary,
    IReadOnlyList<string> Warnings
)
{
    private static readonly (string Source, string Target)[] PartyPairs =
    [
        ("D", "R"),
        ("R", "D"),
        ("D", "D"),
        ("R", "R"),
    ];
    private static readonly Estimate Undefined = new(double.NaN, double.NaN);

    public void Write(Utf8JsonWriter json)
    {
        json.WriteSummary(Summary);
        json.WriteObjects("results", Terms, one =>
        {
            json.WriteNumber("congress", one.Term.Congress);
            json.WriteString("chamber", one.Term.Chamber.ToString());
            json.WriteNumber("year", one.Term.Year);
            json.WriteNumber("roll_calls", one.Term.RollCalls);
            if (one.Result.Polarisation is { } polarisation)
            {
                json.WritePolarisation(polarisation);
            }

            json.WriteResult(one.Result.Passage);
        });
        json.WriteStrings("warnings", Warnings);
    }

    public void Write(OutputFolder folder)
    {
        folder.WriteRows(
            "series.csv",
            [
                "congress",
                "chamber",
                "year",
                "members",
                "roll_calls",
                "majority",
                "index",
                "index_se",
                "ratio",
                "ratio_se",
                .. PartyPairs.Select(pair => $"normalised_{pair.Source}_to_{pair.Target}"),
            ],
            Terms,
            (csv, one) =>
            {
                Polarisation? polarisation = one.Result.Polarisation;
                Start(csv, one)
                    .Number(one.Term.Year)
                    .Number(one.Result.Passage.Nodes.Count)
                    .Number(one.Term.RollCalls)
                    .Text(Majority(one))
                    .Estimate(polarisation?.Index ?? Undefined)
                    .Estimate(polarisation?.Ratio ?? Undefined);
                Array.ForEach(PartyPairs, pair => csv.Number(one.Normalised(pair.Source, pair.Target)));
            }
        );
        folder.WriteRows(
            ResultCsv.PairsFile,
            [
                "congress",
                "chamber",
                "source",
                "target",
                .. ResultJson.Matrices(Terms[0].Result.Passage).Select(column => column.Key),
            ],
            from one in Terms
            from source in one.Result.Passage.Classes
            from target in one.Result.Passage.Classes
            select (one, source, target),
            (csv, row) =>
            {
                Start(csv, row.one).Text(row.source).Text(row.target);
                foreach ((_, ClassMatrix matrix) in ResultJson.Matrices(row.one.Result.Passage))
                {
                    csv.Number(matrix[row.source, row.target]);
                }
            }
        );
        folder.WriteRows(
            PolarisationOutput.RankingFile,
            [
                "congress",
                "chamber",
                "rank",
                "id",
                "name",
                "state",
                "class",
                "time",
                "time_normalised",
                "return_time",
                "return_time_normalised",
                .. PolarisationOutput.TestColumns,
            ],
            from one in Terms
            from ranked in (one.Result.Polarisation?.Ranking ?? []).Index()
            select (one, Rank: ranked.Index + 1, ranked.Item),
            (csv, row) =>
            {
                (Legislator member, PassageResult passage) = (
                    row.one.Term.Members[row.Item.Node],
                    row.one.Result.Passage
                );
                Start(csv, row.one)
                    .Number(row.Rank)
                    .Text(member.Id)
                    .Text(member.Name)
                    .Text(member.State)
                    .Text(row.Item.Class)
                    .Number(row.Item.Time)
                    .Number(row.Item.NormalisedTime)
                    .Number(passage.ReturnTime(row.Item.Node))
                    .Number(passage.NormalisedNodeTime(row.Item.Node, passage.Tau.IndexOf(row.Item.Class)))
                    .Tests(row.Item);
            }
        );
    }

    public void Write(TextPage page)
    {
        if (Terms is [(RollCallTerm term, RollCallResult result)])
        {
            page.Paragraph($"{term}, from {term.Year}: {Count(term.RollCalls, "roll call")}.");
            page.WriteResult(result.Passage);
            if (result.Polarisation is { } polarisation)
            {
                page.WritePolarisation(
                    polarisation,
                    [.. term.Members.Select(member => $"{member.Name} ({member.Id})")]
                );
            }

            return;
        }

        string[] header = ["term", "from", "majority", "D to R", "R to D", "polarisation", "ratio"];
        page.Table(
            "Normalised times between the parties, their mean, and the ratio of that from the majority to that "
                + "from the minority (± one standard error)",
            Terms
                .Select(one =>
                    new[]
                    {
                        one.Term.ToString(),
                        one.Term.Year.ToString(CultureInfo.InvariantCulture),
                        Majority(one) ?? "-",
                        Number(one.Normalised("D", "R")),
                        Number(one.Normalised("R", "D")),
                        (one.Result.Polarisation?.Index ?? Undefined).Shown(),
                        (one.Result.Polarisation?.Ratio ?? Undefined).Shown(),
                    }
                )
                .Prepend(header),
            labels: 3
        );
        AnalysedTerm worst = Terms.MaxBy(one => one.Result.Passage.ErrorBound)!;
        page.Paragraph(
            $"The term with the largest error bound is {worst.Term}. {ResultTable.Provenance(worst.Result.Passage)}"
        );
    }

    private static string? Majority(AnalysedTerm one) =>
        one.Result.Polarisation is { IsTied: true } ? "tied" : one.Result.Polarisation?.Majority;

    private static CsvWriter Start(CsvWriter csv, AnalysedTerm one) =>
        csv.Number(one.Term.Congress).Text(one.Term.Chamber.ToString());
}
