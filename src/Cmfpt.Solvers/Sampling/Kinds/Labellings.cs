using System.Runtime.CompilerServices;

namespace Cmfpt.Solvers;

/// <summary>Makes the samples of a model, a block at a time. One instance serves one thread.</summary>
/// <param name="kind">The classes or counts.</param>
/// <param name="nodes">The labelled nodes, in the order of the models.</param>
/// <param name="rowOf">The matrix row of each node.</param>
/// <param name="seed">The seed.</param>
internal sealed class Labellings(ClassKind kind, int[] nodes, int[] rowOf, ulong seed)
{
    private readonly int[] rows = Array.ConvertAll(nodes, node => rowOf[node]),
        allOrigins = new int[nodes.Length];
    private readonly short[] given = Array.ConvertAll(nodes, node => (short)kind.Classes.ClassOf(node)),
        byLane = new short[nodes.Length * Block.Lanes];
    private readonly LabelBlock block = kind.NewLabels();
    private (NullModel, SampleBlock)? filled;

    /// <summary>Consecutive samples in the first lanes, until the next call. Later lanes repeat the last.</summary>
    public LabelBlock Of(NullModel model, SampleBlock samples)
    {
        if (filled != (model, samples))
        {
            Fill(model, samples);
            filled = (model, samples);
        }

        return block;
    }

    private void Fill(NullModel model, SampleBlock samples)
    {
        var (series, first, count) = samples;
        Span<int> origins = block.Origins.Length > 0 ? allOrigins : [];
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
                given.CopyTo(labels);
                nodes.AsSpan(0, origins.Length).CopyTo(origins);
                kind.Draw(model, first + lane, new(seed, (int)series, first + lane), labels, origins);
            }

            for (int k = 0; k < origins.Length; k++)
            {
                block.Origins[(rows[k] * Block.Lanes) + lane] = origins[k];
            }
        }

        Interleave();
        block.Version++;
    }

    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    private void Interleave()
    {
        Span<short> labels = block.Labels;
        ReadOnlySpan<short> source = byLane;
        for (int k = 0; k < rows.Length; k++)
        {
            Span<short> lanes = labels.Slice(rows[k] * Block.Lanes, Block.Lanes);
            for (int lane = 0, at = k; lane < lanes.Length; lane++, at += rows.Length)
            {
                lanes[lane] = source[at];
            }
        }
    }
}
