using System.Runtime.CompilerServices;

namespace Cmfpt.Solvers;

/// <summary>
/// The two series of samples. Their numbers are the streams of <see cref="SeededRandom"/> that they draw from.
/// </summary>
internal enum Series
{
    /// <summary>The given classes, or realisations of the given counts.</summary>
    Observed = 0,

    /// <summary>Shuffles of the classes, or realisations of shuffled counts.</summary>
    Null = 1,
}

/// <summary>Makes the samples of a model, a block at a time. One instance serves one thread.</summary>
/// <param name="classes">The classes or counts.</param>
/// <param name="nodes">The labelled nodes, in the order of the models.</param>
/// <param name="rowOf">The matrix row of each node.</param>
/// <param name="seed">The seed.</param>
internal sealed class Labellings(Membership classes, int[] nodes, int[] rowOf, ulong seed)
{
    private readonly int[] rows = Array.ConvertAll(nodes, node => rowOf[node]),
        shuffled = classes is ClassCounts ? new int[nodes.Length] : [];
    private readonly short[] given = Array.ConvertAll(nodes, node => (short)classes.ClassOf(node)),
        byLane = new short[nodes.Length * Block.Lanes];

    /// <summary>Puts consecutive samples in the first lanes of a block. The lanes after them repeat the last.</summary>
    public void Fill(LabelBlock block, NullModel model, Series series, int first, int count)
    {
        for (int lane = 0; lane < Block.Lanes; lane++)
        {
            Span<short> labels = byLane.AsSpan(lane * nodes.Length, nodes.Length);
            block.Samples[lane] = first + Math.Min(lane, count - 1);
            if (lane >= count)
            {
                byLane.AsSpan((count - 1) * nodes.Length, nodes.Length).CopyTo(labels);
            }
            else
            {
                Make(model, first + lane, new(seed, (int)series, first + lane), labels);
            }

            for (int k = 0; k < shuffled.Length; k++)
            {
                block.Origins[(rows[k] * Block.Lanes) + lane] = shuffled[k];
            }
        }

        Interleave(block.Labels);
        block.Version++;
    }

    private void Make(NullModel model, int sample, SeededRandom random, Span<short> labels)
    {
        if (classes is ClassCounts counts)
        {
            nodes.CopyTo(shuffled, 0);
            model.Draw(sample, random, shuffled.AsSpan());
            Draw(counts, random, labels);
        }
        else
        {
            given.CopyTo(labels);
            model.Draw(sample, random, labels);
        }
    }

    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    private void Draw(ClassCounts counts, SeededRandom random, Span<short> labels)
    {
        for (int k = 0; k < labels.Length; k++)
        {
            ReadOnlySpan<double> row = counts.Counts(shuffled[k]);
            double left = random.NextDouble() * counts.Total(shuffled[k]);
            for (int index = 0; index < row.Length && left >= 0; index++)
            {
                // If rounding leaves something over, the last class with a count takes it.
                labels[k] = row[index] > 0 ? (short)index : labels[k];
                left -= row[index];
            }
        }
    }

    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    private void Interleave(Span<short> block)
    {
        ReadOnlySpan<short> source = byLane;
        for (int k = 0; k < rows.Length; k++)
        {
            Span<short> lanes = block.Slice(rows[k] * Block.Lanes, Block.Lanes);
            for (int lane = 0, at = k; lane < lanes.Length; lane++, at += rows.Length)
            {
                lanes[lane] = source[at];
            }
        }
    }
}
