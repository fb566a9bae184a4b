using Cmfpt.Solvers;
using static Cmfpt.Wording;

namespace Cmfpt.Studies;

/// <summary>The paper's SIR and SIS epidemics, and how well passage times predict them.</summary>
/// <remarks>
/// Steps are synchronous. Each infected node picks one neighbour j with probability w_ij / s_i and infects it with
/// probability β. Then each node that was infected at the start of the step recovers with probability μ. Nodes without
/// a class pass the infection on, but are neither seeded nor counted.
/// </remarks>
public static class EpidemicStudy
{
    // Fewer runs than this give a mean whose standard error is itself unreliable.
    private const int FewRuns = 30;

    /// <summary>Finds the passage times of a network and simulates epidemics on it.</summary>
    /// <exception cref="InvalidInputException">The classes are counts, or an option cannot be used.</exception>
    /// <exception cref="OperationCanceledException">The token was cancelled.</exception>
    public static EpidemicResult Analyse(
        Network network,
        EpidemicOptions? epidemic = null,
        AnalysisOptions? options = null,
        IProgress<StudyProgress>? progress = null,
        CancellationToken cancellation = default
    )
    {
        ArgumentNullException.ThrowIfNull(network);
        (epidemic ??= new()).Validate();
        options ??= new();
        if (network.Classes is not NodeClasses)
        {
            throw new InvalidInputException("An epidemic needs one class for each node, not class counts.");
        }

        PassageResult passage = Named("Passage times").Analyse(network, options);
        var contacts = new ContactNetwork(network, passage.TauNormalised, epidemic.SeedsPerClass, options.Seed);
        EpidemicOutcome[] outcomes =
        [
            .. epidemic.Rates.Select(rates => new EpidemicOutcome(
                rates,
                epidemic.SirRuns == 0
                    ? null
                    : SirRuns.Simulate(contacts, rates, epidemic, options.Threads, Named(Title("SIR", rates))),
                epidemic.SisRuns == 0
                    ? null
                    : SisRuns.Simulate(contacts, rates, epidemic, options.Threads, Named(Title("SIS", rates)))
            )),
        ];
        return new()
        {
            Passage = passage,
            Options = epidemic,
            Contacts = contacts.Contacts,
            ContactShares = contacts.ContactShares,
            Outcomes = outcomes,
            Warnings = [.. outcomes.SelectMany(outcome => Warnings(outcome, epidemic))],
        };

        Stage Named(string name) => new(name, progress, cancellation);
    }

    private static string Title(string model, EpidemicRates rates) =>
        Text($"{model} at beta {rates.Beta}, mu {rates.Mu}");

    private static IEnumerable<string> Warnings(EpidemicOutcome outcome, EpidemicOptions options)
    {
        if (outcome.Sir is { } sir)
        {
            string title = Title("SIR", outcome.Rates);
            if (sir.RunsCutShort > 0)
            {
                yield return $"{title}: stopped {Count(sir.RunsCutShort, "run")} at the limit of "
                    + $"{Count(options.MaxSteps, "step")}, so later peaks were missed. Raise the limit.";
            }

            int thin = Enumerable
                .Range(0, sir.RunsReached.Size)
                .Sum(row => sir.RunsReached.Row(row).ToArray().Count(runs => runs < FewRuns));
            if (thin > 0)
            {
                yield return $"{title}: for {Count(thin, "pair")} of classes, fewer than {FewRuns} runs got from one to the "
                    + "other. Those times are rough or undefined; use more runs.";
            }
        }

        if (outcome.Sis is { } sis)
        {
            string title = Title("SIS", outcome.Rates);
            if (sis.SurvivingRuns < FewRuns)
            {
                yield return Text(
                    $"{title}: {sis.SurvivingRuns} of {Count(sis.Runs, "run")} survived, so the infected "
                )
                    + (sis.SurvivingRuns == 0 ? "shares are undefined." : "shares are rough.")
                    + " Use more runs, a larger beta or a smaller mu.";
            }

            if (!sis.IsStationary)
            {
                yield return $"{title}: the number infected was still changing after {Count(options.BurnIn, "step")}. "
                    + "Use a longer burn-in.";
            }
        }
    }
}
