using System.Text.Json;
using Cmfpt.Studies;
using static Cmfpt.Runner.Prose;

namespace Cmfpt.Runner;

/// <summary>A <see cref="Polarisation"/> as JSON, as CSV and for a person to read.</summary>
internal static class PolarisationOutput
{
    public const string RankingFile = "polarisation.csv";
    private const int NodesListed = 5;

    public static void WritePolarisation(this Utf8JsonWriter json, Polarisation polarisation)
    {
        json.WriteStartObject("polarisation");
        json.WriteString("majority", polarisation.Majority);
        json.WriteString("minority", polarisation.Minority);
        json.WriteBoolean("tied", polarisation.IsTied);
        json.WriteReal("index", polarisation.Index.Value);
        json.WriteReal("index_se", polarisation.Index.StandardError);
        json.WriteReal("ratio", polarisation.Ratio.Value);
        json.WriteReal("ratio_se", polarisation.Ratio.StandardError);
        json.WriteEndObject();
    }

    /// <summary>Stages the nodes of the two classes, farthest from the other class first.</summary>
    public static void WritePolarisation(
        this OutputFolder folder,
        Polarisation polarisation,
        IReadOnlyList<string> ids,
        string prefix = ""
    ) => folder.WriteCsv(prefix + RankingFile, csv =>
        {
            csv.Row("rank", "id", "class", "time", "time_normalised");
            foreach ((int place, RankedNode node) in polarisation.Ranking.Index())
            {
                csv.Number(place + 1)
                    .Text(ids[node.Node])
                    .Text(node.Class)
                    .Number(node.Time)
                    .Number(node.NormalisedTime);
                csv.EndRow();
            }
        });

    public static void WritePolarisation(this TextPage page, Polarisation polarisation, IReadOnlyList<string> ids)
    {
        if (!double.IsNaN(polarisation.Index.Value))
        {
            (string larger, string smaller) = (polarisation.Majority, polarisation.Minority);
            page.Paragraph(
                $"Polarisation of {larger} and {smaller}: {Text(polarisation.Index)}, the mean of the two normalised "
                    + $"times between them. That from {larger}{(polarisation.IsTied ? "" : " (the majority)")} is "
                    + $"{Text(polarisation.Ratio)} times that from {smaller}."
            );
        }

        string[] header = ["node", "class", "steps", "normalised"];
        var rows = polarisation
            .Ranking.Take(NodesListed)
            .Select(node => new[] { ids[node.Node], node.Class, Number(node.Time), Number(node.NormalisedTime) });
        page.Table("The nodes farthest from the other class", rows.Prepend(header), labels: 2);
    }

    private static string Text(Estimate estimate) => WithError(estimate.Value, estimate.StandardError);
}
