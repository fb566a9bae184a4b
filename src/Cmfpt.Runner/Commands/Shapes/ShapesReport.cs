using Cmfpt.Studies;
using OxyPlot;
using static Cmfpt.Runner.Words;

namespace Cmfpt.Runner;

/// <summary>The report of cmfpt shapes. The lists are in rising order of size.</summary>
internal static class ShapesReport
{
    private const int MostProfiles = 5;

    public static ReportPage Build(ShapeTimes[] chains, ShapeTimes[] cylinders, string command)
    {
        var page = new ReportPage(
            "Times out of a chain and a cylinder",
            $"{Wording.Count(chains.Length, "chain")} · {Wording.Count(cylinders.Length, "cylinder")}"
        );
        string accuracy = Accuracy([.. chains, .. cylinders]);
        page.Findings(
            [],
            $"A walk out of a chain of {chains[^1].Size:N0} white nodes takes {Brief(chains[^1].Mean)} steps on "
                + $"average, and out of a cylinder of depth {cylinders[^1].Size:N0} it takes "
                + $"{Brief(cylinders[^1].Mean)}. A cluster's depth matters, and its length hardly does.",
            accuracy
        );
        page.Note(
            "The chain is a row of L white nodes inside a black border. The cylinder is one black row below M + 1 "
                + "white ones. T is the mean number of steps from a white node to black."
        );
        page.Heading("The chain");
        page.Figure(
            Panels("chain", chains, "L", "node k", [("⟨T⟩", one => one.Mean)]),
            "Times along the chain, and their mean",
            "The mean tends to 2, the time on alternating stripes."
        );
        page.Heading("The cylinder");
        page.Figure(
            Panels("cylinder", cylinders, "M", "row k", [("⟨T⟩", one => one.Mean), ("⟨T²⟩", one => one.MeanSquare)]),
            "Times down the cylinder, and their first two moments",
            "The mean grows as M², and the mean square as M⁴."
        );
        return page.Close(["Nothing: the lattices are generated."], [], [accuracy], command);
    }

    public static string Accuracy(ShapeTimes[] all) =>
        all.Max(one => one.ErrorBound) is var bound && all.All(one => one.IsCertified)
            ? $"Every solve is certified to a relative error of {Prose.Bound(bound)} or less."
            : PassageFindings.Uncertified(bound);

    private static SvgCanvas Panels(
        string name,
        ShapeTimes[] shapes,
        string size,
        string place,
        (string Title, Func<ShapeTimes, double> Of)[] moments
    )
    {
        int stride = ((shapes.Length - 1) / MostProfiles) + 1;
        ShapeTimes[] drawn = [.. shapes.Where((_, index) => (shapes.Length - 1 - index) % stride == 0)];
        var canvas = new SvgCanvas(name);
        Key.Draw(canvas, Key.OfClasses([.. drawn.Select(one => $"{size} = {one.Size}")], Colours.Ordered));
        OxyRect[] boxes = canvas.Panels(1 + moments.Length, 1 + moments.Length, 330);
        var profiles = new Chart(
            Scale.Around([0, drawn[^1].Times.Count]) with
            {
                IsWhole = true,
            },
            Scale.Around(drawn.SelectMany(one => one.Times))
        )
        {
            XTitle = place,
            YTitle = "T, in steps",
        };
        foreach ((int index, ShapeTimes shape) in drawn.Index())
        {
            Plot(
                profiles,
                [.. shape.Times.Select((time, k) => ((double)k, time))],
                Colours.Ordered(index, drawn.Length)
            );
        }

        profiles.Draw(canvas, boxes[0]);
        foreach ((var moment, OxyRect box) in moments.Zip(boxes[1..]))
        {
            var values = Scale.Around(shapes.Select(moment.Of), logBeyond: 10);
            var sizes = Scale.Around(
                shapes.Select(one => (double)one.Size),
                values.IsLog ? 4 : double.PositiveInfinity
            );
            var chart = new Chart(sizes with { IsWhole = !sizes.IsLog }, values)
            {
                XTitle = Axis(size, sizes),
                YTitle = Axis(moment.Title, values),
            };
            Plot(chart, Array.ConvertAll(shapes, one => ((double)one.Size, moment.Of(one))), Colours.Orange);
            chart.Draw(canvas, box);
        }

        return canvas;
    }

    private static void Plot(Chart chart, (double X, double Y)[] points, OxyColor colour)
    {
        chart.Line(points, colour);
        Array.ForEach(points.Length <= 60 ? points : [], point => chart.Point(point.X, point.Y, colour, 2.5));
    }
}
