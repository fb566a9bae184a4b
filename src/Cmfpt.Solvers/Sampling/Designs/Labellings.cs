using System.Runtime.CompilerServices;

namespace Cmfpt.Solvers;

/// <summary>The two series of samples. Their numbers are the streams of <see cref="SeededRandom"/> that they draw from.</summary>
internal enum Series
{
    /// <summary>The given classes, or realisations of the given counts.</summary>
    Observed = 0,

    /// <summary>Shuffles of the classes, or realisations of shuffled counts.</summary>
    Null = 1,
}

/// <summary>
/// Makes sample k of a series, as a pure function of the seed and k. Labelled nodes are taken in the graph's own order,
/// so no solver's ordering changes a sample. One instance serves one thread.
/// </summary>
internal sealed class Labellings
{
    private readonly Membership classes;
    private readonly ulong seed;
    private readonly long enumerated;
    private readonly int[] nodes,
        rows,
        shuffled;
    private readonly short[] given,
        byLane;

    /// <param name="classes">The classes or counts.</param>
    /// <param name="rowOf">The matrix row of each node.</param>
    /// <param name="seed">The seed.</param>
    /// <param name="enumerated">The number of distinct labellings if the null lists them all, or else 0.</param>
    public Labellings(Membership classes, int[] rowOf, ulong seed, long enumerated)
    {
        (this.classes, this.seed, this.enumerated) = (classes, seed, enumerated);
        nodes = [.. Enumerable.Range(0, classes.NodeCount).Where(node => classes.ClassOf(node) >= 0)];
        rows = Array.ConvertAll(nodes, node => rowOf[node]);
        given = Array.ConvertAll(nodes, node => (short)classes.ClassOf(node));
        shuffled = classes is ClassCounts ? new int[nodes.Length] : [];
        byLane = new short[nodes.Length * Block.Lanes];
    }

    /// <summary>The multinomial number of labellings with these class sizes, or 0 if it is over the limit.</summary>
    public static int CountDistinct(IEnumerable<double> sizes, int limit)
    {
        long count = 1,
            placed = 0;
        foreach (double size in sizes.OrderDescending())
        {
            for (long k = 1; k <= size; k++)
            {
                count = count * ++placed / k;
                if (count > limit)
                {
                    return 0;
                }
            }
        }

        return (int)count;
    }

    /// <summary>Puts consecutive samples in the first lanes of a block. The lanes after them repeat the last.</summary>
    public void Fill(LabelBlock block, Series series, int first, int count)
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
                Make(series, first + lane, labels);
            }
        }

        Interleave(block.Labels);
        block.Version++;
    }

    private void Make(Series series, int sample, Span<short> labels)
    {
        var random = new SeededRandom(seed, (int)series, sample);
        if (classes is ClassCounts counts)
        {
            nodes.CopyTo(shuffled, 0);
            random.Shuffle(series == Series.Null ? shuffled.AsSpan() : []);
            Draw(counts, random, labels);
        }
        else if (series == Series.Null && enumerated > 0)
        {
            Unrank(sample, labels);
        }
        else
        {
            given.CopyTo(labels);
            random.Shuffle(series == Series.Null ? labels : []);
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

    /// <summary>The labelling of a given rank in dictionary order.</summary>
    private void Unrank(long rank, Span<short> labels)
    {
        long[] left = Array.ConvertAll(classes.Sizes(), size => (long)size);
        long completions = enumerated;
        for (int k = 0; k < labels.Length; k++)
        {
            short label = 0;
            for (long starting; rank >= (starting = completions * left[label] / (labels.Length - k)); label++)
            {
                rank -= starting;
            }

            completions = completions * left[label]-- / (labels.Length - k);
            labels[k] = label;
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
