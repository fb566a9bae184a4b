using System.Text.Json;
using Cmfpt.Solvers;
using Cmfpt.Studies;
using static Cmfpt.Runner.Prose;

namespace Cmfpt.Runner;

/// <summary>A <see cref="Polarisation"/> as JSON, as CSV and for a person to read.</summary>
internal static class PolarisationOutput
{
    public const string RankingFile = "polarisation.csv";
    private const int NodesListed = 5;

    public static CsvColumns<T> Times<T>(this CsvColumns<T> csv, Func<T, RankedNode> of) =>
        csv.Text("class", row => of(row).Class)
            .Number("time", row => of(row).Time)
            .Number("time_normalised", row => of(row).NormalisedTime);

    public static CsvColumns<T> Tests<T>(this CsvColumns<T> csv, Func<T, RankedNode> of) =>
        csv.Number("time_local", row => of(row).LocalTime).Number("p", row => of(row).P).Number("q", row => of(row).Q);

    public static void WritePolarisation(this Utf8JsonWriter json, Polarisation polarisation, Action? moreKeys = null)
    {
        json.WriteStartObject("polarisation");
        json.WriteString("majority", polarisation.Majority);
        json.WriteString("minority", polarisation.Minority);
        json.WriteBoolean("tied", polarisation.IsTied);
        json.WriteEstimate("index", polarisation.Index);
        json.WriteEstimate("ratio", polarisation.Ratio);
        moreKeys?.Invoke();
        json.WriteEndObject();
    }

    /// <summary>Stages the nodes of the two classes, farthest from the other class first.</summary>
    public static void WriteRanking(this OutputFolder folder, Polarisation polarisation, IReadOnlyList<string> ids) =>
        folder.WriteCsv(RankingFile, Enumerable.Range(0, polarisation.Ranking.Count), csv =>
            csv.Number("rank", row => row + 1)
                .Text("id", row => ids[polarisation.Ranking[row].Node])
                .Times(row => polarisation.Ranking[row])
                .Tests(row => polarisation.Ranking[row])
        );

    public static void WritePolarisation(
        this TextPage page,
        Polarisation polarisation,
        PassageResult result,
        IReadOnlyList<string> ids
    )
    {
        if (!double.IsNaN(polarisation.Index.Value))
        {
            (string larger, string smaller) = (polarisation.Majority, polarisation.Minority);
            page.Paragraph(
                $"Polarisation of {larger} and {smaller}: {polarisation.Index.Shown()}, the mean of the two normalised "
                    + $"times between them. That from {larger}{(polarisation.IsTied ? "" : " (the majority)")} is "
                    + $"{polarisation.Ratio.Shown()} times that from {smaller}."
                    + (polarisation.IsErrorTrusted ? "" : " These errors cannot be trusted: see the warnings.")
            );
        }

        page.WriteFarthest(polarisation, result, node => ids[node], null);
    }

    public static void WriteFarthest(
        this TextPage page,
        Polarisation polarisation,
        PassageResult result,
        Func<int, string> nameOf,
        NodeColumn? extra
    )
    {
        bool isTested = polarisation.Ranking.Any(node => node.LocalTime > 0);
        string[] header = ["node", "class", "steps", "normalised", "local", "q"];
        int columns = isTested ? 6 : 4;
        var rows = polarisation
            .Ranking.Take(NodesListed)
            .Select(node =>
                extra.After(
                    new[]
                    {
                        nameOf(node.Node),
                        node.Class,
                        Number(node.Time),
                        Number(node.NormalisedTime),
                        Number(node.LocalTime),
                        Rough(node.Q),
                    }.Take(columns),
                    node.Node
                )
            );
        const string local =
            ", for their place in the graph (local: over the node's own null; q ≤ 0.05 is beyond chance)";
        string title = "The nodes farthest from the other class" + Words.When(isTested, local);
        page.Table(title, extra.After(header.Take(columns)), rows, labels: 2);
        if (Conclusions.NodeLimit(result) is [_, .. var limit])
        {
            page.Paragraph(limit);
        }
    }
}
