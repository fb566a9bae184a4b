using System.Runtime.CompilerServices;

namespace Cmfpt.Solvers;

/// <summary>Makes the samples of a model, a block at a time. Threads that ask for the same block share it.</summary>
/// <param name="kind">The classes or counts.</param>
/// <param name="nodes">The labelled nodes, in the order of the models.</param>
/// <param name="rowOf">The matrix row of each node.</param>
/// <param name="seed">The seed.</param>
/// <param name="threads">Those that may draw a block, or pass over it.</param>
internal sealed class Labellings(ClassKind kind, int[] nodes, int[] rowOf, ulong seed, int threads)
{
    // Samples are drawn each in an array of its own, which suits the cache, and put in their lanes so many at a time.
    private const int Group = Block.Lanes / 2;

    private readonly Lock gate = new();
    private readonly short[][] labels = new short[Group][];
    private readonly int[][] owners = new int[Group][];
    private LabelBlock? block;
    private (NullModel, SampleBlock)? filled;

    /// <summary>Consecutive samples in the first lanes, until others are drawn. Later lanes repeat the last.</summary>
    public LabelBlock Of(NullModel model, SampleBlock samples)
    {
        lock (gate)
        {
            block ??= kind.NewLabels(threads);
            if (filled != (model, samples))
            {
                Fill(block, model, samples);
                filled = (model, samples);
            }

            return block;
        }
    }

    /// <summary>The same in a block that the caller keeps.</summary>
    public LabelBlock New(NullModel model, SampleBlock samples)
    {
        LabelBlock kept = kind.NewLabels(threads);
        lock (gate)
        {
            Fill(kept, model, samples);
        }

        return kept;
    }

    private void Fill(LabelBlock into, NullModel model, SampleBlock samples)
    {
        var (series, first, count) = samples;
        var chunks = new RowChunks(nodes.Length, threads);
        for (int lane = 0; lane < Block.Lanes; lane++)
        {
            into.Samples[lane] = first + Math.Min(lane, count - 1);
        }

        for (int from = 0; from < Block.Lanes; from += Group)
        {
            Workers.Run(chunks.Useful, Math.Min(Group, count - from), (_, k) =>
            {
                int sample = first + from + (int)k;
                labels[k] ??= LargeArrays.Unset<short>(nodes.Length);
                owners[k] ??= LargeArrays.Unset<int>(into.Origins.Length > 0 ? nodes.Length : 0);
                kind.Draw(model, sample, new(seed, (int)series, sample), nodes, labels[k], owners[k]);
            });
            int[] drawn = Array.ConvertAll(into.Samples[from..(from + Group)], sample => (sample - first) % Group);
            chunks.Each((start, end) =>
            {
                Place(labels, drawn, start, end, into.Labels, from);
                Place(owners, drawn, start, into.Origins.Length > 0 ? end : start, into.Origins, from);
            });
        }

        into.Renew();
    }

    /// <summary>Moves what some nodes hold in each of the samples drawn into a group of lanes.</summary>
    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    private void Place<T>(T[][] held, int[] drawn, int start, int end, T[] byRow, int firstLane)
    {
        // Few enough rows for the first-level cache to hold them from one lane to the next.
        Span<int> places = stackalloc int[256];
        for (; start < end; start += places.Length)
        {
            places = places[..Math.Min(places.Length, end - start)];
            for (int k = 0; k < places.Length; k++)
            {
                places[k] = (rowOf[nodes[start + k]] * Block.Lanes) + firstLane;
            }

            for (int lane = 0; lane < drawn.Length; lane++)
            {
                ReadOnlySpan<T> from = held[drawn[lane]].AsSpan(start, places.Length);
                for (int k = 0; k < from.Length; k++)
                {
                    byRow[places[k] + lane] = from[k];
                }
            }
        }
    }
}
