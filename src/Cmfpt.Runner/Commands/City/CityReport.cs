using Cmfpt.Formats;
using Cmfpt.Solvers;
using Cmfpt.Studies;
using static Cmfpt.Runner.Words;
using static Cmfpt.Wording;

namespace Cmfpt.Runner;

/// <summary>The report of cmfpt city.</summary>
internal static class CityReport
{
    public static ReportPage Build(CityOutput output, CommandContext context)
    {
        IReadOnlyList<CityLayer> layers = output.Layers;
        NetworkData data = output.Data;
        PassageResult first = layers[0].Result.Passage;
        var page = new ReportPage(
            layers.Count == 2 ? "Residential and dynamic segregation" : $"{layers[0].Name} segregation",
            $"{Count(first.Nodes.Count, "area")} · {Count(first.Classes.Count, "class")}, from "
                + $"{Quoted(first.Classes[0])} to {Quoted(first.Classes[^1])}"
        );
        page.Findings(
            layers.SelectMany(layer =>
                PassageFindings.Alerts(layer.Result.Passage).Select(alert => $"{layer.Name}: {alert}")
            ),
            PassageFindings.Variable(data.Variable)
                + string.Join(' ', layers.Select(Found).Append(Contrast(layers))).TrimEnd(),
            $"{layers[^1].Nulls} {PassageFindings.Accuracy([.. layers.Select(layer => layer.Result.Passage)])}".Trim(),
            string.Join(' ', layers.Select(layer => layer.SurveyNote).OfType<string>())
        );
        page.Tiles(
            layers.Select(layer =>
                (
                    layer.Result.Segregation.Best.Value,
                    $"{layer.Kind} segregation ⟨ξ⟩"
                        + When(
                            layer.Result.Passage.TestedTime() is null,
                            $" (chance is {Brief(layer.Result.Segregation.Test.Chance)})"
                        )
                )
            )
        );
        page.Note(
            PassageFindings.Primer(layers[0].Result.Passage.Horizon)
                + " ξ is the gap between a class's median τ̃ with the classes next to it in order and that with all "
                + "the others, for walks into it and out of it. ⟨ξ⟩ is its mean over the classes. It supposes that the "
                + "classes have an order, as incomes do. Sampling noise adds to it, which the debiased value takes out."
        );
        WriteClasses(page, layers);

        NodeMap? map = NodeMap.Of(
            data.NodeIds,
            data.Geometries,
            data.InDegrees,
            LatticeShape.Width(data.Graph, data.NodeIds),
            layers.Select(layer => layer.Result.Passage)
        );
        foreach (CityLayer layer in layers)
        {
            PassageResult passage = layer.Result.Passage;
            new PassageSections(page, passage, node => data.NodeIds[node])
            {
                FilePrefix = layer.Kind + "-",
                Qualifier = $": {layer.Kind}",
                StatesFindings = true,
                Map = map ?? NodeMap.Of(NetworkSketch.Of(layer.Network, context.Cancellation)),
                Compared = [.. layers.Select(one => one.Result.Passage)],
                ColourOfClass = Colours.OfClasses(passage.Classes.Count, ordered: true),
                Baselines = layer.Result.Baselines,
                MostTargetMaps = 2,
            }.WriteAll();
        }

        return page.Close(
            output.Summary.Concat(layers.Select(one => $"{one.Name}: {PassageFindings.Kept(one.Result.Passage)}")),
            output.Warnings,
            layers.Select(one => $"{one.Name}: {PassageFindings.Method(one.Result.Passage)}"),
            context.CommandLine
        );
    }

    private static string Found(CityLayer layer)
    {
        Segregation index = layer.Result.Segregation;
        string subject =
            layer.Kind == CityOutput.Residential
                ? "Residential segregation, among neighbouring areas,"
                : "Dynamic segregation, along commutes,";
        string against = layer.Result.Passage.TestedTime() is { } time
            ? $"It is tested on the {time} times, which give {Brief(index.Test.Observed)} here and "
                + $"{Brief(index.Test.Chance)} in shuffled cities on average"
            : $"Shuffled cities give {Brief(index.Test.Chance)} on average";
        return !double.IsFinite(index.Xi.Value)
            ? $"{subject} is undefined, as too few normalised times between classes are finite: see the warnings."
            : $"{subject} is ⟨ξ⟩ = {Full(index.Best)}{When(index.XiDebiased.StandardError > 0, ", debiased")}."
                + When(
                    !double.IsNaN(index.Test.P),
                    $" {against}, so this {(index.Test.P <= PairEvidence.Level ? "is above" : "may be")} chance "
                        + $"({PIs(index.Test.P)})."
                );
    }

    private static string Contrast(IReadOnlyList<CityLayer> layers)
    {
        Estimate[] values = [.. layers.Select(one => one.Result.Segregation.Best.WithError(one.Survey?.Xi ?? 0))];
        string error = "the error of the random draws" + When(layers[0].Survey is not null, " and the survey's own");
        return Ranking.Of(values) switch
        {
            [{ Worst: 1 }, not null] => $"The residential value is the larger, beyond {error}.",
            [not null, { Worst: 1 }] => $"The dynamic value is the larger, beyond {error}.",
            [not null, not null] => $"The two do not differ beyond {error}.",
            _ => "",
        };
    }

    private static void WriteClasses(ReportPage page, IReadOnlyList<CityLayer> layers)
    {
        page.Heading("Class by class");
        page.Figure(
            CityFigures.Profiles(layers),
            "Profiles of the normalised time",
            "Each line follows walks from one class to every class. Where a line is above the others, that class is "
                + "unusually far from the target."
                + (
                    layers.Any(layer => layer.Result.Passage.Classes.Count > CityFigures.MostProfiles)
                        ? $" At most {CityFigures.MostProfiles} evenly spaced classes are drawn."
                        : ""
                )
        );
        page.Figure(
            CityFigures.Discrepancies(layers),
            "Segregation of each class",
            "Bars are 95% intervals of the sampling error, which also pushes each point up."
        );
        page.Figure(
            CityFigures.Classical(layers),
            "Moran's I and the spatial Gini of each class",
            "Both are of the class's share of each area, in the paper's form for that graph."
        );
        string[] tested = layers[0].Result.Passage.TestedTime() is { } time ? [$"{time} ⟨ξ⟩"] : [];
        page.Table(
            "The whole city. Moran's I and the spatial Gini are medians over the classes, in the paper's form for "
                + "each graph."
                + string.Concat(tested.Select(name => $" Chance and p belong to the {name}.")),
            ["", "⟨ξ⟩, debiased", .. tested, "by chance", "p", "⟨ξ⟩, plain", "median ξ", "Moran's I", "spatial Gini"],
            from layer in layers
            let medians = layer.Result.MedianIndices
            select (string[])
            [
                layer.Name,
                Full(layer.Result.Segregation.XiDebiased),
                .. tested.Select(_ => Brief(layer.Result.Segregation.Test.Observed)),
                Brief(layer.Result.Segregation.Test.Chance),
                Chance(layer.Result.Segregation.Test.P),
                Full(layer.Result.Segregation.Xi),
                Full(layer.Result.Segregation.XiMedian),
                Full(layer.Moran(medians)),
                Full(layer.Gini(medians)),
            ]
        );
    }
}
