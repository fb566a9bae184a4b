using System.Text.Json;
using Cmfpt.Formats;
using Cmfpt.Studies;
using static Cmfpt.Runner.Prose;
using static Cmfpt.Wording;

namespace Cmfpt.Runner;

/// <summary>A series of terms as JSON, as CSV and for a person to read.</summary>
/// <param name="Terms">By chamber and then by Congress.</param>
/// <param name="Parties">The two that are compared.</param>
/// <param name="Summary">What was read.</param>
/// <param name="Warnings">Every warning, those of the terms included.</param>
internal sealed record RollCallOutput(
    IReadOnlyList<AnalysedTerm> Terms,
    PartyChoice Parties,
    IReadOnlyList<string> Summary,
    IReadOnlyList<string> Warnings
)
{
    public const string IntervalNote =
        "Brackets hold 95% intervals from resampling the roll calls, which are taken to be independent.";

    public const string SizeNote =
        "Size alone raises the larger party's time, which the size-free ratio takes out: it is about 1 for equally "
        + "cohesive parties, and more where the majority is the more enclosed.";

    public bool IsResampled => Terms.Any(one => one.Result.Resamples > 0);

    /// <summary>The heads of the columns of <see cref="Series"/>.</summary>
    public string[] SeriesHeader(string arrow) =>
        [
            "term",
            "from",
            "majority",
            "seats",
            .. Parties.Routes[..2].Select(route => $"{route.From} {arrow} {route.To}"),
            "polarisation",
            "ratio",
            "size-free ratio",
        ];

    /// <summary>The series as rows of text. Its first four columns are labels.</summary>
    public IEnumerable<string[]> Series(Func<double, string> show) =>
        Terms.Select(one =>
            new[]
            {
                one.Term.ToString(),
                one.Term.IsCongress ? $"{one.Term.Year}" : "",
                one.Majority ?? "-",
                one.Seats,
                show(one.Normalised(Parties.First, Parties.Second)),
                show(one.Normalised(Parties.Second, Parties.First)),
                AnalysedTerm.Ranged(one.Index, one.Result.IndexSpread),
                AnalysedTerm.Ranged(one.Ratio, one.Result.RatioSpread),
                AnalysedTerm.Ranged(one.Result.RatioSizeFree, one.Result.RatioSizeFreeSpread),
            }
        );

    public void Write(Utf8JsonWriter json)
    {
        json.WriteSummary(Summary);
        json.WriteObjects("results", Terms, one =>
        {
            json.WriteString("term", one.Term.ToString());
            json.WriteReal("congress", Congress(one));
            json.WriteString("chamber", Chamber(one));
            json.WriteReal("year", one.Year);
            json.WriteNumber("roll_calls", one.Term.RollCalls);
            if (one.Result is { Polarisation: { } polarisation, Seats: { } seats } result)
            {
                json.WritePolarisation(polarisation, () =>
                {
                    json.WriteNumber("majority_seats", seats.MajoritySeats);
                    json.WriteNumber("minority_seats", seats.MinoritySeats);
                    json.WriteBoolean("majority_named", seats.IsNamed);
                    json.WriteNumber("resamples", result.Resamples);
                    FurtherKeys(one).ForEach(key => json.WriteReal(key.Name, key.Value));
                });
            }

            json.WriteBaselines(one.Baselines);
            json.WriteResult(one.Result.Passage);
        });
        json.WriteStrings("warnings", Warnings);
    }

    public void Write(OutputFolder folder)
    {
        folder.WriteCsv("series.csv", Terms, csv =>
            Start(csv, one => one)
                .Number("year", one => one.Year)
                .Number("members", one => one.Result.Passage.Nodes.Count)
                .Number("roll_calls", one => one.Term.RollCalls)
                .Text("majority", one => one.Majority)
                .Estimate("index", one => one.Index)
                .Estimate("ratio", one => one.Ratio)
                .Numbers(Parties.Routes, route => $"normalised_{route.From}_to_{route.To}", (one, route) =>
                    one.Normalised(route.From, route.To)
                )
                .Text("term", one => one.Term.ToString())
                .Number("majority_seats", one => one.Result.Seats?.MajoritySeats ?? double.NaN)
                .Number("minority_seats", one => one.Result.Seats?.MinoritySeats ?? double.NaN)
                .Numbers(FurtherKeys(Terms[0]).Index(), key => key.Item.Name, (one, key) =>
                    FurtherKeys(one)[key.Index].Value
                )
        );
        var pairs =
            from one in Terms
            let matrices = ResultJson.Matrices(one.Result.Passage).ToDictionary()
            from source in one.Result.Passage.Classes
            from target in one.Result.Passage.Classes
            select (one, matrices, source, target);
        folder.WriteCsv(ResultCsv.PairsFile, pairs, csv =>
            Start(csv, row => row.one)
                .Text("source", row => row.source)
                .Text("target", row => row.target)
                .Numbers(ResultJson.Matrices(Terms[0].Result.Passage), column => column.Key, (row, column) =>
                    row.matrices[column.Key][row.source, row.target]
                )
                .Text("term", row => row.one.Term.ToString())
        );
        var members =
            from one in Terms
            from ranked in (one.Result.Polarisation?.Ranking ?? []).Index()
            select (one, one.Result.Passage, Rank: ranked.Index + 1, ranked.Item);
        folder.WriteCsv(PolarisationOutput.RankingFile, members, csv =>
            Start(csv, row => row.one)
                .Number("rank", row => row.Rank)
                .Text("id", row => row.one.Member(row.Item.Node).Id)
                .Text("name", row => row.one.Member(row.Item.Node).Name)
                .Text("state", row => row.one.Member(row.Item.Node).State)
                .Times(row => row.Item)
                .Number("return_time", row => row.Passage.ReturnTime(row.Item.Node))
                .Number("return_time_normalised", row =>
                    row.Passage.NormalisedNodeTime(row.Item.Node, row.Passage.Tau.IndexOf(row.Item.Class))
                )
                .Tests(row => row.Item)
                .Number("votes_cast", row => row.one.Job.Chamber.VotesCast(row.Item.Node))
                .Text("term", row => row.one.Term.ToString())
        );
    }

    public void Write(TextPage page)
    {
        if (Terms is [var only])
        {
            Write(page, only);
            return;
        }

        page.Table(
            "Normalised times between the parties, their mean, and the ratio of that from the majority to that "
                + $"from the minority. {SizeNote} "
                + (IsResampled ? IntervalNote : "± is one standard error of the shuffles."),
            SeriesHeader("to"),
            Series(Number),
            labels: 4
        );
        AnalysedTerm worst = Terms.MaxBy(one => one.Result.Passage.ErrorBound)!;
        page.Paragraph(
            $"The term with the largest error bound is {worst.Term}. {ResultTable.Provenance(worst.Result.Passage)}"
        );
    }

    private static void Write(TextPage page, AnalysedTerm one)
    {
        RollCallTerm term = one.Term;
        page.Paragraph(
            $"{term}{Words.When(term.IsCongress, $", from {term.Year}")}: {Count(term.RollCalls, "roll call")}."
        );
        page.WriteResult(one.Result.Passage);
        if (one.Result.Polarisation is { } polarisation)
        {
            page.Paragraph(
                Words.When(
                    !double.IsNaN(one.Index.Value),
                    $"Polarisation of {polarisation.Majority} and {polarisation.Minority}: "
                        + $"{AnalysedTerm.Ranged(one.Index, one.Result.IndexSpread)}, the mean of the two normalised "
                        + "times between them. "
                )
                    + one.Asymmetry()
                    + Words.When(one.Result.Resamples > 0, " " + IntervalNote)
            );
            page.WriteFarthest(
                polarisation,
                one.Result.Passage,
                node =>
                    one.Member(node) is { Name.Length: > 0 } member
                    && !member.Id.StartsWith(member.Name, StringComparison.Ordinal)
                        ? $"{member.Name} ({member.Id})"
                        : one.Member(node).Id,
                one.VotesCast
            );
        }

        page.WriteBaselines(one.Baselines);
    }

    private static List<(string Name, double Value)> FurtherKeys(AnalysedTerm one) =>
        [
            .. Keys("index", one.Result.IndexSpread),
            .. Keys("ratio", one.Result.RatioSpread),
            ("ratio_size_free", one.Result.RatioSizeFree.Value),
            ("ratio_size_free_se", one.Result.RatioSizeFree.StandardError),
            .. Keys("ratio_size_free", one.Result.RatioSizeFreeSpread),
            ("ratio_size_free_even", one.Result.RatioSizeFreeEven),
        ];

    private static (string, double)[] Keys(string name, Spread spread) =>
        [($"{name}_low", spread.Low), ($"{name}_high", spread.High), ($"{name}_resampled_se", spread.StandardError)];

    private static double Congress(AnalysedTerm one) => one.Term.IsCongress ? one.Term.Congress : double.NaN;

    private static string? Chamber(AnalysedTerm one) => one.Term.IsCongress ? one.Term.Chamber.ToString() : null;

    private static CsvColumns<T> Start<T>(CsvColumns<T> csv, Func<T, AnalysedTerm> of) =>
        csv.Number("congress", row => Congress(of(row))).Text("chamber", row => Chamber(of(row)));
}
