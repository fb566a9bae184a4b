using Cmfpt.Solvers;

namespace Cmfpt.Studies;

/// <summary>One thread's SIR runs: the time to the peak, by the seed's class and the class reached.</summary>
internal sealed class SirRuns(ContactNetwork network, EpidemicRates rates, int maxSteps)
{
    private readonly Outbreak outbreak = network.NewOutbreak(rates, immunity: true);
    private readonly IntegerMoments[,] peakTimes = new IntegerMoments[network.Classes.Count, network.Classes.Count];
    private readonly int[] peak = new int[network.Classes.Count],
        peakStep = new int[network.Classes.Count];
    private long cutShort;

    public static SirOutcome Simulate(
        ContactNetwork network,
        EpidemicRates rates,
        EpidemicOptions options,
        int? threads,
        Stage stage
    )
    {
        long runs = (long)network.SeedCount * options.SirRuns;
        SirRuns[] workers = stage.Run(
            runs,
            threads,
            () => new SirRuns(network, rates, options.MaxSteps),
            (run, worker) => worker.Run(run, stage.Cancellation)
        );
        var times = new ClassMatrix(network.Classes, (source, target) => Total(source, target).Mean().Value);
        IEnumerable<int> classes = Enumerable.Range(0, times.Size);
        return new()
        {
            PeakTime = times,
            PeakTimeStandardError = new(network.Classes, (source, target) =>
                Total(source, target).Mean().StandardError
            ),
            RunsReached = new(network.Classes, (source, target) => Total(source, target).Count),
            Runs = runs,
            RunsCutShort = workers.Sum(worker => worker.cutShort),
            Correlations = network.Correlate(
                from source in classes
                from target in classes
                select (source, target, times[source, target])
            ),
        };

        IntegerMoments Total(int source, int target) =>
            IntegerMoments.Sum(workers.Select(worker => worker.peakTimes[source, target]));
    }

    private void Run(long run, CancellationToken cancellation)
    {
        int source = network.Start(outbreak, Streams.Sir, run);
        outbreak.InfectedByClass.CopyTo(peak);
        Array.Clear(peakStep);

        // Once nobody is susceptible, no class can reach a new peak.
        for (int steps = 0; outbreak.Infected > 0 && outbreak.Infections < network.Labels.Length;)
        {
            if (steps++ == maxSteps)
            {
                cutShort++;
                break;
            }

            cancellation.ThrowIfCancellationRequested();
            outbreak.Step();
            ReadOnlySpan<int> infected = outbreak.InfectedByClass;
            for (int target = 0; target < peak.Length; target++)
            {
                if (infected[target] > peak[target])
                {
                    (peak[target], peakStep[target]) = (infected[target], steps);
                }
            }
        }

        for (int target = 0; target < peak.Length; target++)
        {
            if (peak[target] > 0)
            {
                peakTimes[source, target].Add(peakStep[target]);
            }
        }
    }
}
