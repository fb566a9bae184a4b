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

/// <summary>
/// Makes sample k of a series, as a pure function of the seed and k. Labelled nodes are taken in the graph's own order,
/// so no solver's ordering changes a sample. One instance serves one thread.
/// </summary>
internal sealed class Labellings
{
    private readonly Membership classes;
    private readonly ulong seed;
    private readonly int[] groupSizes,
        enumerated;
    private readonly int[] nodes,
        rows,
        shuffled;
    private readonly short[] given,
        byLane;

    /// <param name="classes">The classes or counts.</param>
    /// <param name="strata">The groups that are shuffled.</param>
    /// <param name="rowOf">The matrix row of each node.</param>
    /// <param name="seed">The seed.</param>
    /// <param name="enumerates">Whether the null lists every distinct labelling once.</param>
    public Labellings(Membership classes, Stratification strata, int[] rowOf, ulong seed, bool enumerates)
    {
        (this.classes, this.seed) = (classes, seed);
        nodes = [.. strata.Groups.SelectMany(group => group)];
        groupSizes = Array.ConvertAll(strata.Groups, group => group.Length);
        enumerated = enumerates
            ? Array.ConvertAll(strata.Groups, group => strata.Multinomial(group, int.MaxValue))
            : [];
        rows = Array.ConvertAll(nodes, node => rowOf[node]);
        given = Array.ConvertAll(nodes, node => (short)classes.ClassOf(node));
        shuffled = classes is ClassCounts ? new int[nodes.Length] : [];
        byLane = new short[nodes.Length * Block.Lanes];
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

            for (int k = 0; k < shuffled.Length; k++)
            {
                block.Origins[(rows[k] * Block.Lanes) + lane] = shuffled[k];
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
            Shuffle(series, random, shuffled.AsSpan());
            Draw(counts, random, labels);
        }
        else if (series == Series.Null && enumerated.Length > 0)
        {
            for (int group = 0, start = 0; group < groupSizes.Length; start += groupSizes[group++])
            {
                (sample, int rank) = Math.DivRem(sample, enumerated[group]);
                Unrank(
                    rank,
                    enumerated[group],
                    given.AsSpan(start, groupSizes[group]),
                    labels.Slice(start, groupSizes[group])
                );
            }
        }
        else
        {
            given.CopyTo(labels);
            Shuffle(series, random, labels);
        }
    }

    private void Shuffle<T>(Series series, SeededRandom random, Span<T> items)
    {
        for (int group = 0, start = 0; series == Series.Null && group < groupSizes.Length; start += groupSizes[group++])
        {
            random.Shuffle(items.Slice(start, groupSizes[group]));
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

    /// <summary>Of the so many arrangements of some labels, the one of a given rank in dictionary order.</summary>
    private void Unrank(long rank, long completions, ReadOnlySpan<short> arranged, Span<short> labels)
    {
        long[] left = new long[classes.Names.Count];
        foreach (short label in arranged)
        {
            left[label]++;
        }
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
