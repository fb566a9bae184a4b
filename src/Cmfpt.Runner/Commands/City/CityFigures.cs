using Cmfpt.Studies;
using OxyPlot;
using static Cmfpt.Runner.Words;

namespace Cmfpt.Runner;

/// <summary>The figures of a city that go class by class.</summary>
internal static class CityFigures
{
    public const int MostProfiles = 20;

    /// <summary>A row of panels for Moran's I and one for the spatial Gini.</summary>
    public static SvgCanvas Classical(IReadOnlyList<CityLayer> layers)
    {
        var canvas = new SvgCanvas("classical-by-class");
        Row("Moran's I", (layer, indices) => layer.Moran(indices));
        Row("spatial Gini", (layer, indices) => layer.Gini(indices));
        return canvas;

        void Row(string title, Func<CityLayer, SpatialIndices, double> of)
        {
            var values = layers.ToDictionary(
                layer => layer.Result,
                layer => layer.Result.Indices.Select((one, index) => ((double)index, of(layer, one))).ToList()
            );
            var scale = Scale.Around(values.Values.SelectMany(points => points).Select(point => point.Item2).Append(0));
            Panels(canvas, layers, null, title, scale, (chart, city) =>
            {
                chart.Rule(atY: 0);
                chart.Line(values[city], Colours.Blue);
                values[city].ForEach(point => chart.Point(point.Item1, point.Item2, Colours.Blue, 3.8));
            });
        }
    }

    public static SvgCanvas Profiles(IReadOnlyList<CityLayer> layers)
    {
        // Trimming can cost a layer a class, so colours go by name.
        List<string> classes = [.. layers.SelectMany(layer => layer.Result.Passage.Classes).Distinct()];
        int stride = ((classes.Count - 1) / MostProfiles) + 1;
        var canvas = new SvgCanvas("profiles");
        Key.Draw(canvas, Key.OfClasses(classes, Colours.Ordered).Where((_, index) => index % stride == 0), "From");
        var times = layers.SelectMany(layer => layer.Result.Passage.TauNormalised.Entries());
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

    public static SvgCanvas Discrepancies(IReadOnlyList<CityLayer> layers)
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
                Title = layers[index].Name,
                XTitle = xTitle,
                YTitle = yTitle,
            };
            plot(chart, layers[index].Result);
            chart.Draw(canvas, box);
        }
    }
}
