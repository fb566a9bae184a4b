using System.Runtime.CompilerServices;

namespace Cmfpt.Solvers;

/// <summary>
/// The paper's Monte Carlo estimate: the mean length of some walks from each node. No walk starts where the time is
/// infinite, so every walk ends.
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
        isTargetNode = new ushort[matrix.Size];
    private readonly Reachability reachability = new(matrix);

    public BlockTimes Find(TimeRequest request)
    {
        int lanes = request.Labels.MarkTargets(request.Targets, isTargetRow);
        reachability.Find(isTargetRow, lanes);
        for (int node = 0; node < matrix.Size; node++)
        {
            isTargetNode[node] = isTargetRow[rowOf[node]];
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
            long length = 1;
            for (
                int node = sampler.Step(start, random);
                (isTargetNode[node] & laneBit) == 0;
                node = sampler.Step(node, random)
            )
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

            sum += length;
            sumOfSquares += (double)length * length;
        }

        return (sum / walks, sumOfSquares / walks);
    }
}
