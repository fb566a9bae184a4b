using Cmfpt.Solvers;
using Cmfpt.Studies;
using OxyPlot;
using static Cmfpt.Runner.Words;

namespace Cmfpt.Runner;

/// <summary>What a report says and draws of a <see cref="HorizonProfile"/>: nothing, if there is none.</summary>
internal static class ProfileSection
{
    // Up to this many classes, every passage is drawn: in a panel for each source, if there are more than two.
    private const int MostPanels = 8;

    /// <summary>Those of the later horizons that the first does not have.</summary>
    public static IEnumerable<string> Alerts(HorizonProfile? profile) =>
        profile is null
            ? []
            : profile.Lacking.Concat(
                from result in profile.Results
                from alert in PassageFindings.Alerts(result).Except(PassageFindings.Alerts(profile.Results[0]))
                select $"At horizon {result.Horizon}: {alert}"
            );

    /// <summary>The passage that is longest at the longest horizon, from one end of the profile to the other.</summary>
    public static string Found(HorizonProfile? profile)
    {
        if (profile is not { Rising: [var least, .., var most] } || most.Ranked() is not [var pair, ..])
        {
            return "";
        }

        return $"That is at the first of {profile.Results.Count} horizons. From {Quoted(profile.Classes[pair.Source])} "
            + $"to {Quoted(profile.Classes[pair.Target])}, the {When(profile.IsNormalised, "normalised ")}time is "
            + $"{Brief(profile.Time(least, pair).Value)} at a horizon of {least.Horizon} and "
            + $"{Brief(profile.Time(most, pair).Value)} at {most.Horizon}.";
    }

    public static void Write(ReportPage page, HorizonProfile? profile, Func<int, OxyColor> colourOfClass)
    {
        if (profile is null)
        {
            return;
        }

        page.Heading("Scale by scale");
        page.Figure(
            Draw(profile, colourOfClass),
            $"{(profile.IsNormalised ? "Normalised time" : "Mean steps")} against the horizon",
            "A longer horizon looks further from the start. A curve levels off once longer walks find nothing new; "
                + "one that keeps rising shows larger patches, or pieces of the graph that lack the target. Bars are "
                + "95% intervals."
                + When(profile.IsNormalised, " The dashed line is chance, where every curve begins at a horizon of 1.")
                + When(profile.Classes.Count > MostPanels, " The passages are those of the table.")
        );
        page.Table(
            $"{profile.Caption}. {HorizonProfile.File} has every pair."
                + When(profile.IsNormalised, " Each p is for its own horizon, and does not allow for their number."),
            profile.Header,
            profile.Rows(Full),
            labels: 2
        );
    }

    private static SvgCanvas Draw(HorizonProfile profile, Func<int, OxyColor> colourOfClass)
    {
        IReadOnlyList<string> names = profile.Classes;
        bool bySource = names.Count is > 2 and <= MostPanels;
        (int Source, int Target)[] pairs = bySource ? [.. profile.Results[0].Crossings()] : profile.Pairs;
        var times = pairs.SelectMany(pair => profile.Rising.Select(result => profile.Time(result, pair)));
        Scale x = Scale.Around(profile.Rising.Select(result => result.Horizon!.Value), logBeyond: 1),
            y = Scatter.Holding(times.Append(new(1, 0)), logBeyond: 4);
        var canvas = new SvgCanvas("profile", bySource ? SvgCanvas.FullWidth : 720);
        if (bySource)
        {
            Key.Draw(canvas, Key.OfClasses(names, (index, _) => colourOfClass(index)), "To");
            foreach (var (source, box) in canvas.Panels(names.Count, names.Count == 4 ? 2 : 3, 280).Index())
            {
                var own = pairs.Where(pair => pair.Source == source);
                Panel($"From {names[source]}", own.Select(pair => (pair, colourOfClass(pair.Target))))
                    .Draw(canvas, box);
            }

            return canvas;
        }

        var curves = pairs.Select((pair, index) => (Pair: pair, Colour: Colours.OfClass(index, pairs.Length)));
        Key.Draw(
            canvas,
            curves.Select(one => new KeyEntry($"{Name(one.Pair.Source)} → {Name(one.Pair.Target)}", one.Colour))
        );
        Panel(null, curves).Draw(canvas, canvas.Row(400));
        return canvas;

        string Name(int index) => Lettering.Fit(names[index], 190);

        Chart Panel(string? title, IEnumerable<((int Source, int Target) Pair, OxyColor Colour)> lines)
        {
            var chart = new Chart(x, y)
            {
                Title = title,
                XTitle = Axis("horizon H, in steps", x),
                YTitle = Axis(profile.IsNormalised ? "normalised time τ̃" : "τ, in steps", y),
            };
            if (profile.IsNormalised)
            {
                chart.Rule(atY: 1);
            }

            foreach (var (pair, colour) in lines)
            {
                (double Horizon, Estimate Time)[] points = Array.ConvertAll(profile.Rising, At);
                chart.Line(points.Select(point => (point.Horizon, point.Time.Value)), colour);
                Array.ForEach(points, point => chart.Errors(new(point.Horizon, 0), point.Time, colour));
                Array.ForEach(points, point => chart.Point(point.Horizon, point.Time.Value, colour, 3.5));

                (double, Estimate) At(PassageResult result) => (result.Horizon!.Value, profile.Time(result, pair));
            }

            return chart;
        }
    }
}
