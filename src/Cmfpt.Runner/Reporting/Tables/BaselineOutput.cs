using System.Text.Json;
using Cmfpt.Studies;
using static Cmfpt.Runner.Words;

namespace Cmfpt.Runner;

/// <summary>The <see cref="Baselines"/> as JSON and in words.</summary>
internal static class BaselineOutput
{
    /// <summary>Shards of format 1 never held them, and give null.</summary>
    public static void WriteBaselines(this Utf8JsonWriter json, Baselines? baselines)
    {
        if (baselines is null)
        {
            json.WriteNull("baselines");
            return;
        }

        json.WriteStartObject("baselines");
        json.WriteReal("assortativity", baselines.Assortativity);
        json.WriteReal("assortativity_weighted", baselines.WeightedAssortativity);
        if (baselines is { TheilH: { } theil, Dissimilarity: { } dissimilarity, Isolation: { } isolation })
        {
            json.WriteReal("theil_h", theil);
            json.WriteReals("dissimilarity", dissimilarity);
            json.WriteReals("isolation", isolation);
        }

        if (baselines is { ClassShares: { } shares, MedianPopulation: { } population })
        {
            json.WriteReals("class_shares", shares);
            json.WriteReal("median_population", population);
        }

        json.WriteEndObject();
    }

    public static void WriteBaselines(this TextPage page, Baselines? baselines)
    {
        if (Sentence(baselines) is { Length: > 0 } sentence)
        {
            page.Paragraph(sentence);
        }
    }

    /// <summary>Empty if there is nothing to say.</summary>
    public static string Sentence(Baselines? baselines) =>
        baselines is null || double.IsNaN(baselines.Assortativity)
            ? ""
            : $"For comparison, the assortativity is {Brief(baselines.Assortativity)}"
                + When(
                    Brief(baselines.WeightedAssortativity) != Brief(baselines.Assortativity),
                    $", or {Brief(baselines.WeightedAssortativity)} with the weights"
                )
                + (baselines.TheilH is { } theil ? $", and Theil's H is {Brief(theil)}" : "")
                + ". Free mixing gives about 0.";
}
