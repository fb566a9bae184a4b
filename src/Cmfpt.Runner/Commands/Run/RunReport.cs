using Cmfpt.Solvers;
using Cmfpt.Studies;
using static Cmfpt.Runner.Words;
using static Cmfpt.Wording;

namespace Cmfpt.Runner;

/// <summary>
/// The report of cmfpt run and cmfpt merge. It uses only what a shard holds, so the two give the same page.
/// </summary>
internal static class RunReport
{
    public static ReportPage Build(RunOutput run)
    {
        (PassageResult result, RunDescription about) = (run.Result, run.Description);
        var page = new ReportPage(
            about.Variable?.Name is { } variable ? $"Passage times by {Quoted(variable)}"
                : result.Classes is [var one, var other] ? $"Passage times between {Quoted(one)} and {Quoted(other)}"
                : $"Passage times among {Count(result.Classes.Count, "class")}",
            $"{Count(result.Nodes.Count, "node")} · {Count(about.Edges, about.Directed ? "directed edge" : "edge")}"
        );
        page.Findings(
            PassageFindings.Alerts(result).Concat(ProfileSection.Alerts(run.Profile)),
            PassageFindings.Variable(about.Variable)
                + $"{PassageFindings.Found(result)} {Polarised(run.Polarisation)}".TrimEnd(),
            string.Join(' ', run.SurveyNote.Prepend(PassageFindings.Sureness(result))),
            ProfileSection.Found(run.Profile)
        );
        page.Tiles(
            PassageFindings
                .Tiles(result)
                .Append(
                    (
                        run.Polarisation is { IsErrorTrusted: true } two ? two.Index.Value : double.NaN,
                        "polarisation (1 is chance)"
                    )
                )
        );
        page.Note(PassageFindings.Primer(result.Horizon));
        var colours = Colours.OfClasses(result.Classes.Count, about.Variable is { IsOrdered: true });
        ProfileSection.Write(page, run.Profile, colours);
        new PassageSections(page, result, node => about.Ids[node])
        {
            Qualifier = When(run.Profile is not null, $", at horizon {result.Horizon}"),

            // The two classes of the paper's lattice models are named after their colours.
            ColourOfClass =
                about.LatticeWidth is not null && result.Classes is ["black", "white"]
                    ? index => index == 0 ? Colours.Ink : Colours.Ivory
                    : colours,
            Baselines = about.Baselines,
            Polarisation = run.Polarisation,
            Map =
                NodeMap.Of(about.Ids, about.Geometries, about.InDegrees, about.LatticeWidth, result)
                ?? NodeMap.Of(about.Sketch),
        }.WriteAll();
        WriteApproximations(page, run);
        return page.Close(
            [.. about.Summary, PassageFindings.Kept(result)],
            [
                .. about.ReadingWarnings,
                .. run.Approximations.Prepend(result).SelectMany(one => one.Warnings).Worded(),
                .. run.Profile?.Warnings.Worded() ?? [],
            ],
            run.Weighting.Prepend(PassageFindings.Method(result)),
            about.Command
        );
    }

    public static string Polarised(Polarisation? polarisation) =>
        polarisation is { IsErrorTrusted: true } && double.IsFinite(polarisation.Index.Value)
            ? $"The polarisation of {Quoted(polarisation.Majority)} and {Quoted(polarisation.Minority)}, the mean of "
                + $"the two normalised times between them, is {Full(polarisation.Index)}."
            : "";

    private static void WriteApproximations(ReportPage page, RunOutput run)
    {
        if (run.Approximations.Count == 0)
        {
            return;
        }

        var pairs = run.Result.Pairs().Take(2500).ToArray();
        var scale = Scale.Around(
            run.Approximations.Append(run.Result)
                .SelectMany(each => pairs.Select(pair => each.Tau[pair.Source, pair.Target])),
            logBeyond: 12
        );
        var canvas = new SvgCanvas("approximations", 460 * run.Approximations.Count);
        var panels = run.Approximations.Zip(canvas.Panels(run.Approximations.Count, run.Approximations.Count, 400));
        foreach ((PassageResult approximation, var box) in panels)
        {
            var chart = new Chart(scale, scale)
            {
                Title = FlagValue.NameOf(approximation.Method),
                XTitle = Axis("exact τ", scale),
                YTitle = Axis("approximate τ", scale),
            };
            chart.Line([(scale.Low, scale.Low), (scale.High, scale.High)], Colours.Slate, 1);
            Array.ForEach(pairs, pair =>
                chart.Point(
                    run.Result.Tau[pair.Source, pair.Target],
                    approximation.Tau[pair.Source, pair.Target],
                    Colours.Blue
                )
            );
            chart.Draw(canvas, box);
        }

        page.Heading("Approximations");
        page.Figure(
            canvas,
            "Approximate times against the exact ones",
            $"A point for each of {Count(pairs.Length, "pair")} of classes. On the line they agree."
        );
    }
}
