using System.Runtime.CompilerServices;

namespace Cmfpt.Solvers;

/// <summary>
/// The paper's Monte Carlo estimate: the mean length of some walks from each node. No walk starts where the time is
/// infinite, so every walk ends. With a horizon, each walk first draws the step after which it would give up.
/// </summary>
internal sealed class SimulatedTimes(
    WalkMatrix matrix,
    AliasSampler sampler,
    int[] rowOf,
    int walks,
    ulong seed,
    int threads,
    CancellationToken cancellation
) : ITimeSource
{
    // A walk can be sure to end and still take years. Cutting it short would bias the mean, so the run is refused.
    private const long LongestWalk = 100_000_000;
    private const int Stream = 2,
        NodesPerUnit = 16;

    private readonly double[] steps = new double[matrix.Size * Block.Lanes],
        squares = new double[matrix.Size * Block.Lanes];
    private readonly ushort[] isTargetRow = new ushort[matrix.Size],
        hasPathRow = new ushort[matrix.Size],
        endsAtNode = new ushort[matrix.Size];
    private readonly Reachability reachability = new(matrix);

    // log(1 − 1/H), in a form that keeps its digits for any H.
    private readonly double logOfGoingOn = -2 * Math.Atanh(1 / ((2 * matrix.Horizon) - 1));

    public BlockTimes Find(TimeRequest request)
    {
        int lanes = request.Labels.MarkTargets(request.Targets, isTargetRow);
        if (matrix.HasHorizon)
        {
            reachability.FindPaths(isTargetRow, hasPathRow);
        }
        else
        {
            reachability.Find(isTargetRow, lanes);
        }

        // A walker with no path left to the target need not be followed: it goes on until it gives up.
        for (int node = 0; node < matrix.Size; node++)
        {
            endsAtNode[node] = (ushort)(isTargetRow[rowOf[node]] | (matrix.HasHorizon ? ~hasPathRow[rowOf[node]] : 0));
        }

        Workers.Run(threads, (matrix.Size + NodesPerUnit - 1) / NodesPerUnit, (_, unit) =>
        {
            for (int node = (int)unit * NodesPerUnit; node < Math.Min(matrix.Size, (unit + 1) * NodesPerUnit); node++)
            {
                foreach (int lane in Block.Each(lanes))
                {
                    long index =
                        (
                            (((long)request.Labels.Samples[lane] * request.Labels.Classes) + request.Targets[lane])
                            * matrix.Size
                        ) + node;
                    int at = (rowOf[node] * Block.Lanes) + lane;
                    (steps[at], squares[at]) = Block.Has(reachability.IsInfinite[rowOf[node]], lane)
                        ? (double.PositiveInfinity, double.PositiveInfinity)
                        : Walk(node, 1 << lane, new SeededRandom(seed, Stream, index));
                }
            }
        });
        return new(lanes, steps, request.SecondMoments ? squares : [], default);
    }

    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    private (double Mean, double MeanSquare) Walk(int start, int laneBit, SeededRandom random)
    {
        double sum = 0,
            sumOfSquares = 0;
        for (int walk = 0; walk < walks; walk++)
        {
            cancellation.ThrowIfCancellationRequested();
            double length = 1,
                patience = matrix.HasHorizon ? Patience(random) : double.PositiveInfinity;
            int node = sampler.Step(start, random) is >= 0 and int next ? next : start;
            for (; (endsAtNode[node] & laneBit) == 0 && length < patience; node = sampler.Step(node, random))
            {
                if (++length > LongestWalk)
                {
                    throw new InvalidInputException(
                        Wording.Text(
                            $"A simulated walk passed {LongestWalk:N0} steps without reaching its target. Use the exact method."
                        )
                    );
                }
            }

            length = (isTargetRow[rowOf[node]] & laneBit) == 0 ? patience : length;
            sum += length;
            sumOfSquares += length * length;
        }

        return (sum / walks, sumOfSquares / walks);
    }

    /// <summary>A geometric number of steps with mean H, by inversion.</summary>
    private double Patience(SeededRandom random) => 1 + Math.Floor(Math.Log(1 - random.NextDouble()) / logOfGoingOn);
}
