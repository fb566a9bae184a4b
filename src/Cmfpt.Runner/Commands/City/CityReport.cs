using Cmfpt.Formats;
using Cmfpt.Solvers;
using Cmfpt.Studies;
using OxyPlot;
using static Cmfpt.Runner.Words;
using static Cmfpt.Wording;

namespace Cmfpt.Runner;

/// <summary>The report of cmfpt city.</summary>
internal static class CityReport
{
    private const int MostProfiles = 20;
    public static void Write(OutputFolder folder, CityOutput output, bool geoJson, CommandContext context)
    {
        foreach (CityLayer layer in geoJson ? output.Layers : [])
        {
            folder.WriteGeoJson(
                layer.Result.Passage,
                output.Data.NodeIds,
                output.Data.Geometries,
                context,
                layer.Kind + "-"
            );
        }

        folder.WriteReport(() => Build(output, context.CommandLine), context);
    }

    private static ReportPage Build(CityOutput output, string command)
    {
        IReadOnlyList<CityLayer> layers = output.Layers;
        NetworkData data = output.Data;
        PassageResult first = layers[0].Result.Passage;
        var page = new ReportPage(
            layers.Count == 2 ? "Residential and dynamic segregation" : $"{Name(layers[0])} segregation",
            $"{Count(first.Nodes.Count, "area")} · {Count(first.Classes.Count, "class")}, from "
                + $"{Quoted(first.Classes[0])} to {Quoted(first.Classes[^1])}"
        );
        page.Findings(
            layers.SelectMany(layer =>
                PassageFindings.Alerts(layer.Result.Passage).Select(alert => $"{Name(layer)}: {alert}")
            ),
            string.Join(' ', layers.Select(Found).Append(Contrast(layers))).TrimEnd(),
            PassageFindings.Accuracy([.. layers.Select(layer => layer.Result.Passage)])
        );
        page.Tiles(
            layers.Select(layer =>
                (
                    layer.Result.Segregation.Best.Value,
                    $"{layer.Kind} segregation ⟨ξ⟩ (chance is {Brief(layer.Result.Segregation.Test.Chance)})"
                )
            )
        );
        page.Note(
            PassageFindings.Primer
                + " ξ is the gap between a class's median τ̃ with the classes next to it in order and that with all "
                + "the "
                + "others, for walks into it and out of it. ⟨ξ⟩ is its mean over the classes. It supposes that the "
                + "classes have an order, as incomes do. Sampling noise adds to it, which the debiased value takes out."
        );
        WriteClasses(page, layers);

        NodeMap? map = NodeMap.Of(
            data.NodeIds,
            data.Geometries,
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
                Map = map,
                MostTargetMaps = 2,
            }.WriteAll();
        }

        return page.Close(
            new(
                output.Summary.Concat(
                    layers.Select(layer => PassageFindings.Kept(layer.Result.Passage, $"{Name(layer)}: "))
                ),
                output.Warnings,
                layers.SelectMany(layer => PassageFindings.Method(layer.Result.Passage, $"{Name(layer)}: ")),
                command
            )
        );
    }

    private static string Name(CityLayer layer) => layer.Kind == CityOutput.Residential ? "Residential" : "Dynamic";

    private static string Found(CityLayer layer)
    {
        Segregation index = layer.Result.Segregation;
        string subject =
            layer.Kind == CityOutput.Residential
                ? "Residential segregation, among neighbouring areas,"
                : "Dynamic segregation, along commutes,";
        return !double.IsFinite(index.Xi.Value)
            ? $"{subject} is undefined, as too few normalised times between classes are finite: see the warnings."
            : $"{subject} is ⟨ξ⟩ = {Full(index.Best)}{When(index.XiDebiased.StandardError > 0, ", debiased")}."
                + When(
                    !double.IsNaN(index.Test.P),
                    $" Shuffled cities give {Brief(index.Test.Chance)} on average, so this "
                        + $"{(index.Test.P <= PairEvidence.Level ? "is above" : "may be")} chance "
                        + $"({PIs(index.Test.P)})."
                );
    }

    private static string Contrast(IReadOnlyList<CityLayer> layers) =>
        Ranking.Of([.. layers.Select(layer => layer.Result.Segregation.Best)]) switch
        {
            [{ Worst: 1 }, not null] => "The residential value is the larger, beyond sampling error.",
            [not null, { Worst: 1 }] => "The dynamic value is the larger, beyond sampling error.",
            [not null, not null] => "The two do not differ beyond sampling error.",
            _ => "",
        };

    private static void WriteClasses(ReportPage page, IReadOnlyList<CityLayer> layers)
    {
        page.Heading("Class by class");
        page.Figure(
            Profiles(layers),
            "Profiles of the normalised time",
            "Each line follows walks from one class to every class. Where a line is above the others, that class is "
                + "unusually far from the target."
                + (
                    layers.Any(layer => layer.Result.Passage.Classes.Count > MostProfiles)
                        ? $" At most {MostProfiles} evenly spaced classes are drawn."
                        : ""
                )
        );
        page.Figure(
            Discrepancies(layers),
            "Segregation of each class",
            "Bars are 95% intervals of the sampling error, which also pushes each point up."
        );
        page.Table(
            "The whole city. Moran's I and the spatial Gini are medians over the classes, in the paper's form for "
                + "each graph.",
            ["", "⟨ξ⟩, debiased", "by chance", "p", "⟨ξ⟩, plain", "median ξ", "Moran's I", "spatial Gini"],
            from layer in layers
            let medians = layer.Result.MedianIndices
            let residential = layer.Kind == CityOutput.Residential
            select new[]
            {
                Name(layer),
                Full(layer.Result.Segregation.XiDebiased),
                Brief(layer.Result.Segregation.Test.Chance),
                Chance(layer.Result.Segregation.Test.P),
                Full(layer.Result.Segregation.Xi),
                Full(layer.Result.Segregation.XiMedian),
                Full(residential ? medians.MoranRowNormalised : medians.Moran),
                Full(residential ? medians.Gini : medians.GiniWeighted),
            }
        );
    }

    private static SvgCanvas Profiles(IReadOnlyList<CityLayer> layers)
    {
        // Trimming can cost a layer a class, so colours go by name.
        List<string> classes = [.. layers.SelectMany(layer => layer.Result.Passage.Classes).Distinct()];
        int stride = ((classes.Count - 1) / MostProfiles) + 1;
        var canvas = new SvgCanvas("profiles");
        Key.Draw(canvas, Key.OfClasses(classes, Colours.Ordered).Where((_, index) => index % stride == 0), "From");
        var times = layers
            .Select(layer => layer.Result.Passage.TauNormalised)
            .SelectMany(matrix => Enumerable.Range(0, matrix.Size).SelectMany(source => matrix.Row(source).ToArray()));
        Scale scale = Scale.Around(times.Append(1), logBeyond: 12);
        Panels(canvas, layers, "to", Axis("normalised time τ̃", scale), scale, (chart, city) =>
        {
            chart.Rule(atY: 1);
            var drawn = city.Passage.Classes.Index().Where(one => classes.IndexOf(one.Item) % stride == 0);
            foreach ((int source, string name) in drawn)
            {
                chart.Line(
                    city.Passage.TauNormalised.Row(source).ToArray().Select((value, target) => ((double)target, value)),
                    Colours.Ordered(classes.IndexOf(name), classes.Count)
                );
            }
        });
        return canvas;
    }

    private static SvgCanvas Discrepancies(IReadOnlyList<CityLayer> layers)
    {
        var canvas = new SvgCanvas("segregation-by-class");
        Key.Draw(
            canvas,
            [
                new("ξ in: walks into the class", Colours.Blue, MarkerType.Circle),
                new("ξ out: walks out of it", Colours.Orange),
            ]
        );
        Scale scale = Scatter.Holding(
            layers.SelectMany(layer => layer.Result.Segregation.XiIn.Concat(layer.Result.Segregation.XiOut))
        );
        Panels(canvas, layers, null, "segregation ξ", scale with { Low = -0.02 * scale.High }, (chart, city) =>
        {
            Plot(city.Segregation.XiIn, -0.12, Colours.Blue, MarkerType.Circle);
            Plot(city.Segregation.XiOut, 0.12, Colours.Orange, MarkerType.Square);

            void Plot(IReadOnlyList<Estimate> values, double shift, OxyColor colour, MarkerType marker)
            {
                foreach ((int index, Estimate value) in values.Index())
                {
                    chart.Errors(new(index + shift, 0), value, colour);
                    chart.Point(index + shift, value.Value, colour, 3.8, marker);
                }
            }
        });
        return canvas;
    }

    /// <summary>A panel for each layer, on one scale, with the classes along the bottom.</summary>
    private static void Panels(
        SvgCanvas canvas,
        IReadOnlyList<CityLayer> layers,
        string? xTitle,
        string yTitle,
        Scale scale,
        Action<Chart, CityResult> plot
    )
    {
        string[][] names = [.. layers.Select(layer => Lettering.Fit(layer.Result.Passage.Classes, 150))];
        double tall = 320 + names.Max(all => all.Max(name => Lettering.Width(name)));
        foreach ((int index, OxyRect box) in canvas.Panels(layers.Count, layers.Count, tall).Index())
        {
            var chart = new Chart(Scale.Named(names[index]), scale)
            {
                Title = Name(layers[index]),
                XTitle = xTitle,
                YTitle = yTitle,
            };
            plot(chart, layers[index].Result);
            chart.Draw(canvas, box);
        }
    }
}
