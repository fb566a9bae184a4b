using System.Numerics;

namespace Cmfpt.Solvers;

/// <summary>
/// An undirected graph and ever coarser ones, down to one without edges, in a working precision. The weights are the
/// same whatever is fixed, so all lanes share them.
/// </summary>
internal sealed class Hierarchy<T> : IDisposable
    where T : unmanaged, IFloatingPointIeee754<T>
{
    // A level is visited twice only if all its visits then cost this much less than those of the level above.
    private const double Decay = 0.8;

    public Hierarchy(WalkMatrix matrix, int nodeBytes, int threads, CancellationToken cancellation)
    {
        (Matrix, NodeBytes, Scale) = (matrix, nodeBytes, 1 / matrix.LargestDiagonal);
        var (rows, stripes) = (matrix.Weights, matrix.Stripes);
        double allowed = Work(rows);
        for (int steps = 1; ;)
        {
            cancellation.ThrowIfCancellationRequested();
            if (rows.EntryCount == 0)
            {
                Levels.Add(new(rows, stripes, null, steps, this, threads));
                return;
            }

            var (groups, coarse) = Aggregates.Coarsen(rows, stripes, threads);
            Levels.Add(new(rows, stripes, groups, steps, this, threads));
            (rows, stripes) = (coarse, new(coarse, groups.Begun, threads));
            steps = 2 * Work(rows) <= Decay * allowed ? 2 : 1;
            allowed *= Decay / steps;
        }

        static double Work(SparseRows rows) => rows.EntryCount + (4.0 * rows.Size);
    }

    public WalkMatrix Matrix { get; }

    public int NodeBytes { get; }

    /// <summary>What the weights are multiplied by, so that no diagonal of the finest level is over 1.</summary>
    public double Scale { get; }

    public List<Level> Levels { get; } = [];

    public void Dispose() => Levels.ForEach(level => level.Dispose());

    internal sealed class Level : IDisposable
    {
        public Level(SparseRows rows, Stripes stripes, Aggregates? groups, int steps, Hierarchy<T> whole, int threads)
        {
            (Size, Stripes, Groups, Steps) = (rows.Size, stripes, groups, steps);
            double scale = whole.Scale;
            Weights = new(
                rows,
                whole.NodeBytes,
                row => (rows.Starts[row], rows.Degree(row), 1),
                (_, entry) => scale * rows.Values[entry],
                threads
            );
            Sums = new(Size);
            stripes.Each(threads, stripe =>
            {
                Span<T> sums = Sums.Span;
                for (int row = stripe.Start; row < stripe.End; row++)
                {
                    double sum = 0;
                    foreach (double weight in rows.ValuesOf(row))
                    {
                        sum += weight;
                    }

                    sums[row] = T.CreateTruncating(scale * sum);
                }
            });
        }

        public int Size { get; }

        public Stripes Stripes { get; }

        public QuadRows<T> Weights { get; }

        /// <summary>The sum of each row's weights.</summary>
        public AlignedBuffer<T> Sums { get; }

        /// <summary>The nodes of the next level; null on the last.</summary>
        public Aggregates? Groups { get; }

        /// <summary>The steps that it takes each time that the level above asks for a correction.</summary>
        public int Steps { get; }

        public void Dispose()
        {
            Weights.Dispose();
            Sums.Dispose();
        }
    }
}
