using Cmfpt.Formats;
using Cmfpt.Solvers;
using Cmfpt.Studies;
using OxyPlot;
using static Cmfpt.Runner.StudyFlags;
using static Cmfpt.Runner.Words;
using static Cmfpt.Wording;

namespace Cmfpt.Runner;

/// <summary>The report of cmfpt epidemic.</summary>
internal static class EpidemicReport
{
    private static readonly string[] Predictors = ["normalised time τ̃", "contacts", "share of contacts"];

    public static ReportPage Build(EpidemicOutput output, Network network, CommandContext context)
    {
        (EpidemicResult result, NetworkData data, _) = output;
        PassageResult passage = result.Passage;
        EpidemicOutcome first = result.Outcomes[0];
        var page = new ReportPage(
            "Epidemics and passage times",
            $"{Count(passage.Nodes.Count, "node")} in {Count(passage.Classes.Count, "class")} · {Rates(first)}"
                + (result.Outcomes.Count > 1 ? $", and {Count(result.Outcomes.Count - 1, "more pair")} of rates" : "")
        );
        page.Findings(
            PassageFindings.Alerts(passage).Concat(result.Warnings.Take(3)),
            PassageFindings.Variable(data.Variable)
                + (result.Outcomes.Count > 1 ? $"At {Rates(first)}: " : "")
                + string.Join(' ', Found(first, passage.Permutations > 0)),
            When(
                new[] { first.Sir?.Correlations, first.Sis?.Correlations }.Any(all => !double.IsNaN(Headline(all))),
                "The p-values treat classes and their pairs as independent, which they are not, so take them as a "
                    + "guide. "
            )
                + PassageFindings.Accuracy(passage)
        );
        page.Tiles(
            (Headline(first.Sir?.Correlations), "correlation of τ̃ with the time to the peak (SIR)"),
            (Headline(first.Sis?.Correlations), "correlation of τ̃ with the infected share (SIS)")
        );
        page.Note(
            PassageFindings.Primer(passage.Horizon)
                + " β is the probability of infection and μ that of recovery. In SIR the recovered are immune; in SIS "
                + "they are not."
        );

        page.Heading("Spreading against passage times");
        var colourOfClass = Colours.OfClasses(passage.Classes.Count, data.Variable.IsOrdered);
        WriteScatter(page, result, colourOfClass);
        page.Table(
            "Every correlation. SIR has a point for each pair of classes, and SIS one for each class. "
                + "Up to ten points, Spearman's p is exact.",
            ["β", "μ", "model", "against", "points", "Pearson", "p", "Spearman", "p"],
            output.CorrelationRows(Predictors, Scatter.Cells),
            labels: 4
        );

        new PassageSections(page, passage, node => data.NodeIds[node])
        {
            StatesFindings = true,
            Map =
                NodeMap.Of(
                    data.NodeIds,
                    data.Geometries,
                    data.InDegrees,
                    LatticeShape.Width(data.Graph, data.NodeIds),
                    passage
                ) ?? NodeMap.Of(NetworkSketch.Of(network, context.Cancellation)),
            ColourOfClass = colourOfClass,
            Baselines = output.Baselines,
        }.WriteAll();
        string runs = $"{Count(first.Sir?.Runs ?? 0, "SIR run")} and {Count(first.Sis?.Runs ?? 0, "SIS run")}";
        return page.Close(
            [.. data.Summary, PassageFindings.Kept(passage)],
            [.. data.Notices.Worded(), .. result.Warnings, .. passage.Warnings.Worded()],
            [PassageFindings.Method(passage), $"At each pair of rates: {runs}."],
            context.CommandLine
        );
    }

    private static double Headline(EpidemicCorrelations? all) =>
        all?.TauNormalised is { HasEnoughPairs: true } correlation ? correlation.Pearson : double.NaN;

    private static string Rates(EpidemicOutcome outcome) =>
        $"β = {Plain(outcome.Rates.Beta)}, μ = {Plain(outcome.Rates.Mu)}";

    private static IEnumerable<string> Found(EpidemicOutcome outcome, bool hasNull)
    {
        if (outcome.Sir is { } sir)
        {
            yield return Sentence(
                "SIR",
                sir.Correlations,
                "the normalised time between two classes and the time that an outbreak takes from one to its peak in "
                    + "the other"
            );
        }

        if (outcome.Sis is { } sis)
        {
            yield return Sentence(
                "SIS",
                sis.Correlations,
                "a class's normalised return time and the share of it that stays infected"
            );
        }

        string Sentence(string model, EpidemicCorrelations all, string between) =>
            double.IsNaN(all.TauNormalised.Pearson)
                ? $"In the {model} model no correlation with τ̃ can be given, as "
                    + (
                        hasNull
                            ? "fewer than three points are defined or they do not vary."
                            : "the null model was skipped."
                    )
                : !all.TauNormalised.HasEnoughPairs
                    ? $"The {model} model gives only {Count(all.TauNormalised.Count, "point")}, too few to conclude "
                        + "anything from a correlation."
                : $"In the {model} model, {between} have a correlation of {Coefficient(all.TauNormalised.Pearson)} "
                    + $"({PIs(all.TauNormalised.PearsonP)}); counting contacts gives "
                    + $"{Coefficient(all.Contacts.Pearson)}, "
                    + $"and their shares {Coefficient(all.ContactShares.Pearson)}.";
    }

    private static void WriteScatter(ReportPage page, EpidemicResult result, Func<int, OxyColor> colourOfClass)
    {
        EpidemicOutcome outcome = result.Outcomes[0];
        var pairs = result.Passage.Pairs();
        if (outcome.Sir is { } sir)
        {
            var peaks =
                from pair in pairs.Take(2500)
                let error = sir.PeakTimeStandardError[pair.Source, pair.Target]
                select (pair.Source, pair.Target, new Estimate(sir.PeakTime[pair.Source, pair.Target], error));
            page.Figure(
                Panels("sir", "steps to the peak", "Seeded in", sir.Correlations, peaks),
                "SIR: the time to the peak, against τ̃ and two baselines",
                $"A point for each {(result.Passage.Classes.Count > 50 ? "of the first 2,500 pairs" : "pair")} of "
                    + $"seed class and reached class, at {Rates(outcome)}. Bars are 95% intervals."
            );
        }

        if (outcome.Sis is { SurvivingRuns: > 0 } sis)
        {
            var shares = sis.InfectedShare.Select((share, index) => (index, index, share));
            page.Figure(
                Panels("sis", "infected share", "Class", sis.Correlations, shares),
                "SIS: the stationary infected share, against τ̃ and two baselines",
                "A point for each class, with its times and contacts within itself, from "
                    + $"{Count(sis.SurvivingRuns, "surviving run")} at {Rates(outcome)}."
            );
        }

        SvgCanvas Panels(
            string name,
            string quantity,
            string legend,
            EpidemicCorrelations all,
            IEnumerable<(int Source, int Target, Estimate Simulated)> points
        )
        {
            var canvas = new SvgCanvas(name);
            ClassMatrix[] predictors = [result.Passage.TauNormalised, result.Contacts, result.ContactShares];
            Key.Draw(canvas, Key.OfClasses(result.Passage.Classes, (index, _) => colourOfClass(index)), legend);
            foreach ((int index, OxyRect box) in canvas.Panels(predictors.Length, predictors.Length, 330).Index())
            {
                var marks = points.Select(point => new ScatterMark(
                    new(predictors[index][point.Source, point.Target], 0),
                    point.Simulated,
                    colourOfClass(point.Source)
                ));
                Scatter.Draw(canvas, box, marks, EpidemicOutput.ByPredictor(all)[index], Predictors[index], quantity);
            }

            return canvas;
        }
    }
}
