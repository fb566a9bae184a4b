namespace Cmfpt.Solvers;

/// <summary>What one sample adds to a mean that is estimated as Σa / Σb. An a of NaN is left out.</summary>
/// <param name="A">The time, times b.</param>
/// <param name="B">The sample's weight.</param>
/// <param name="Square">The second moment, times b.</param>
internal readonly record struct Term(double A, double B, double Square = 0);

/// <summary>Turns the solves of one block into its sums. Threads may add different targets at once.</summary>
/// <param name="samples">The samples in the block.</param>
/// <param name="layout">The means of its series.</param>
/// <param name="controls">The controls of its series, unless that is exact.</param>
internal abstract class Estimator(int samples, MeanLayout layout, ControlSet? controls)
{
    private readonly RatioSums[] means = new RatioSums[layout.Classes * layout.Slots];
    private readonly Batches?[] batches = new Batches[layout.Classes];
    private readonly double[] present = new double[layout.Classes];
    private double[] controlValues = [];

    protected MeanLayout Layout => layout;

    protected ControlSet? Controls => controls;

    /// <summary>The targets that have been added.</summary>
    protected IEnumerable<int> Targets => Enumerable.Range(0, layout.Classes).Where(k => batches[k] is not null);

    protected virtual int ControlCount => controls?.Count ?? 0;

    private int MostBatches => Batches.MostFor(layout.Classes, layout.Slots);

    /// <summary>Takes what needs no solve, once for the block.</summary>
    public void Take(LabelBlock labels) => controlValues = controls?.Of(labels) ?? [];

    /// <summary>Takes the solves for one target, which the statistic has just found.</summary>
    public abstract void Add(int target, LabelBlock labels, BlockTimes times, Statistic statistic);

    /// <summary>The sums, once every target that is still sampled has been added.</summary>
    public virtual SampleSums Finish(SolveRecord record)
    {
        foreach (int target in controls is null ? [] : Targets)
        {
            var (_, sizes, rows) = batches[target]!;
            for (int sample = 0; sample < samples; sample++)
            {
                AddControls(rows[sample / sizes[0]].AsSpan(2 * layout.Slots), sample, target);
            }
        }

        return new(
            samples,
            record,
            means,
            Array.ConvertAll(batches, one => one is null ? 0 : samples),
            present,
            Array.ConvertAll(batches, one => one ?? new(MostBatches, [], []))
        );
    }

    /// <summary>Adds a sample's controls for a target, less their means.</summary>
    protected virtual void AddControls(Span<double> sums, int sample, int target)
    {
        ReadOnlySpan<double> known = controls!.Means(target);
        for (int k = 0; k < known.Length; k++)
        {
            sums[k] += ControlsAt((target * Block.Lanes) + sample)[k] - known[k];
        }
    }

    /// <summary>The controls of a [class][lane].</summary>
    protected ReadOnlySpan<double> ControlsAt(int at) => controlValues.AsSpan(at * controls!.Count, controls.Count);

    /// <summary>Sums the terms of a target's means, in all and by batch.</summary>
    /// <param name="target">The class.</param>
    /// <param name="lanes">The samples in which it has a node.</param>
    /// <param name="termOf">The term of such a sample, from a source.</param>
    protected void Sum(int target, int lanes, Func<int, int, Term> termOf)
    {
        int size = Batches.SizeFor(samples, MostBatches);
        var rows = new double[(samples + size - 1) / size][];
        int[] sizes = new int[rows.Length];
        for (int batch = 0; batch < rows.Length; batch++)
        {
            rows[batch] = new double[(2 * layout.Slots) + ControlCount];
            sizes[batch] = Math.Min(size, samples - (batch * size));
        }

        Span<(double, double)> terms = stackalloc (double, double)[samples];
        for (int slot = 0; slot < layout.Slots; slot++)
        {
            Pair pair = layout.PairIn(slot, target);
            var (squares, infinite) = (0.0, 0);
            for (int sample = 0; sample < samples; sample++)
            {
                var (a, b, square) = Block.Has(lanes, sample) ? termOf(sample, pair.Source) : new(double.NaN, 1);
                (terms[sample], squares) = ((a, b), squares + square);
                infinite += double.IsInfinity(a) ? 1 : 0;
                if (double.IsFinite(a))
                {
                    rows[sample / size][2 * slot] += a;
                    rows[sample / size][(2 * slot) + 1] += b;
                }
            }

            means[layout.At(pair)] = new(Comoments.Of(terms), squares, infinite);
        }

        (batches[target], present[target]) = (new(MostBatches, sizes, rows), int.PopCount(lanes));
    }
}
