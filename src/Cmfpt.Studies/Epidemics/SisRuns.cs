namespace Cmfpt.Studies;

/// <summary>One thread's SIS runs: the infected share of each class, among the runs that survive.</summary>
internal sealed class SisRuns(ContactNetwork network, EpidemicRates rates, EpidemicOptions options)
{
    private readonly Outbreak outbreak = network.NewOutbreak(rates, immunity: false);
    private readonly IntegerMoments[] nodeSteps = new IntegerMoments[network.Classes.Count];
    private readonly long[] sums = new long[network.Classes.Count];
    private IntegerMoments early,
        growth;

    public static SisOutcome Simulate(
        ContactNetwork network,
        EpidemicRates rates,
        EpidemicOptions options,
        int? threads,
        Stage stage
    )
    {
        long runs = (long)network.SeedCount * options.SisRuns;
        SisRuns[] workers = stage.Run(
            runs,
            threads,
            () => new SisRuns(network, rates, options),
            (run, worker) => worker.Run(run, stage.Cancellation)
        );
        Estimate[] shares =
        [
            .. network.Sizes.Select(
                (size, index) =>
                    IntegerMoments
                        .Sum(workers.Select(worker => worker.nodeSteps[index]))
                        .Mean(unit: (double)size * options.Window)
            ),
        ];
        IntegerMoments level = IntegerMoments.Sum(workers.Select(worker => worker.early));
        var (drift, error) = IntegerMoments.Sum(workers.Select(worker => worker.growth)).Mean();
        return new()
        {
            InfectedShare = shares,
            Runs = runs,
            SurvivingRuns = level.Count,

            // A drift matters if it is beyond chance and also above 1% of the level.
            IsStationary = !(Math.Abs(drift) > 4 * error && Math.Abs(drift) > 0.01 * level.Mean().Value),
            Correlations = network.Correlate(shares.Select((share, index) => (index, index, share.Value))),
        };
    }

    private void Run(long run, CancellationToken cancellation)
    {
        network.Start(outbreak, Streams.Sis, run);
        Array.Clear(sums);
        long firstHalf = 0,
            secondHalf = 0;
        int half = options.Window / 2;
        for (int step = -options.BurnIn; step < options.Window; step++)
        {
            cancellation.ThrowIfCancellationRequested();
            outbreak.Step();
            if (outbreak.Infected == 0)
            {
                return;
            }

            if (step >= 0)
            {
                firstHalf += step < half ? outbreak.Infected : 0;
                secondHalf += step >= options.Window - half ? outbreak.Infected : 0;
                for (int index = 0; index < sums.Length; index++)
                {
                    sums[index] += outbreak.InfectedByClass[index];
                }
            }
        }

        early.Add(firstHalf);
        growth.Add(secondHalf - firstHalf);
        for (int index = 0; index < sums.Length; index++)
        {
            nodeSteps[index].Add(sums[index]);
        }
    }
}
