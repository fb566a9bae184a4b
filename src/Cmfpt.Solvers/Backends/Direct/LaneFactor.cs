using System.Numerics;
using System.Runtime.CompilerServices;

namespace Cmfpt.Solvers;

/// <summary>
/// A left-looking supernodal factorisation, one matrix per lane: A = (G⁻¹ − L)(G⁻¹ − Uᵀ) with G = 1 / √pivot, and
/// U = L for an undirected graph.
/// </summary>
/// <remarks>
/// It is the elimination of Grassmann, Taksar and Heyman. Each node carries its weight of escape to the fixed nodes in
/// place of a diagonal, and its pivot is that plus its remaining edges. Nothing is ever subtracted, so every entry keeps
/// its relative accuracy however ill-conditioned the matrix is, and no pivoting is needed.
/// </remarks>
/// <typeparam name="TLanes">An entry of the factor.</typeparam>
/// <typeparam name="TRegister">One register of it.</typeparam>
/// <typeparam name="T">The precision.</typeparam>
internal sealed unsafe class LaneFactor<TLanes, TRegister, T>(FactorStorage storage) : IDisposable
    where TLanes : unmanaged, ILanes<TLanes, T>
    where TRegister : unmanaged, ILanes<TRegister, T>
    where T : unmanaged, IFloatingPointIeee754<T>
{
    private readonly List<(int[] Positions, AlignedBuffer<TLanes> Spare)> scratch = [];
    private readonly bool[] isDone = new bool[storage.Pattern.Panels.Length];
    private readonly ushort[] isFixed = new ushort[storage.Pattern.Size];
    private readonly TLanes* lower = (TLanes*)storage.Lower,
        upper = (TLanes*)storage.Upper,
        scale = (TLanes*)storage.Scale,
        escape = (TLanes*)Unsafe.AsPointer(ref storage.Vector<TLanes>()[0]);

    public FactorPattern Pattern => storage.Pattern;

    public int Threads { get; set; } = 1;

    /// <summary>Each step's own weight of escape, to be set before each factorisation, which overwrites it.</summary>
    public Span<TLanes> Escape => storage.Vector<TLanes>();

    // Adding and removing this zeroes fill that has decayed so far that its products would be subnormal, and slow.
    private static T Flush => typeof(T) == typeof(float) ? T.CreateTruncating(1e-11f) : T.CreateTruncating(1e-136);

    /// <param name="fixedByRow">For each matrix row, the lanes of a block in which it is fixed.</param>
    /// <param name="firstLane">The block's lane that is lane 0 here.</param>
    /// <param name="lanes">The block's lanes to factorise; in the others every node is fixed.</param>
    /// <param name="cancellation">Checked between panels.</param>
    public void Factorise(ReadOnlySpan<ushort> fixedByRow, int firstLane, int lanes, CancellationToken cancellation)
    {
        for (int step = 0; step < isFixed.Length; step++)
        {
            isFixed[step] = (ushort)((fixedByRow[Pattern.Order[step]] | ~lanes) >> firstLane);
        }

        Array.Clear(isDone);
        (int First, int End)[] runs = Threads > 1 ? Pattern.Runs.Value : [(0, isDone.Length)];
        while (scratch.Count < Math.Min(Threads, runs.Length))
        {
            scratch.Add((new int[Pattern.Size], new(FactorPattern.MaxWidth)));
        }

        Workers.Run(
            Threads,
            runs.Length,
            (worker, run) =>
            {
                fixed (
                    int* rows = Pattern.Rows,
                        positions = scratch[worker].Positions
                )
                {
                    FactorisePanels(
                        runs[run].First,
                        runs[run].End,
                        rows,
                        positions,
                        scratch[worker].Spare.Start,
                        cancellation
                    );
                }
            }
        );
    }

    public void Dispose() => scratch.ForEach(one => one.Spare.Dispose());

    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    private void FactorisePanels(
        int first,
        int last,
        int* rows,
        int* positions,
        TLanes* spare,
        CancellationToken cancellation
    )
    {
        Panel[] panels = Pattern.Panels;
        PanelUpdate[] updates = Pattern.Updates;
        TLanes* l = lower,
            u = upper;
        for (int index = first; index < last; index++)
        {
            cancellation.ThrowIfCancellationRequested();
            ref readonly Panel panel = ref panels[index];
            for (int row = 0; row < panel.Height; row++)
            {
                positions[rows[panel.Rows + row]] = row * panel.Width;
            }

            Assemble<Yes>(panel, Pattern.Outgoing, u + panel.Values, positions);
            if (l != u)
            {
                Assemble<No>(panel, Pattern.Incoming, l + panel.Values, positions);
            }

            for (int k = Pattern.UpdateStarts[index], end = Pattern.UpdateStarts[index + 1]; k < end; k++)
            {
                // Runs start in order, so a panel that is not done yet is in another thread's hands.
                for (SpinWait wait = default; !Volatile.Read(ref isDone[updates[k].Source]); wait.SpinOnce(-1))
                {
                    cancellation.ThrowIfCancellationRequested();
                }

                ref readonly Panel source = ref panels[updates[k].Source];
                int start = updates[k].Start;
                long from = source.Values + ((long)start * source.Width);
                var shape = new UpdateShape(
                    rows + source.Rows + start,
                    source.Height - start,
                    updates[k].End - start,
                    source.Width,
                    positions,
                    panel.First
                );
                PanelProducts<TRegister, T>.Add(shape, l + from, u + from, l + panel.Values, spare);
                if (l != u)
                {
                    PanelProducts<TRegister, T>.Add(shape, u + from, l + from, u + panel.Values, spare);
                }

                for (int row = 0; row < shape.Columns; row++)
                {
                    TLanes* escaping = escape + shape.Rows[row];
                    *escaping = PanelProducts<TLanes, T>.Dot(
                        l + from + (row * source.Width),
                        escape + source.First,
                        source.Width,
                        *escaping
                    );
                }
            }

            Eliminate(panel);
            Volatile.Write(ref isDone[index], true);
        }
    }

    /// <summary>Writes the graph's edges into a panel. Outgoing edges to fixed nodes become escape instead.</summary>
    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    private void Assemble<TOutgoing>(in Panel panel, SparseRows edges, TLanes* block, int* positions)
        where TOutgoing : struct
    {
        for (TLanes* entry = block, end = block + (panel.Width * panel.Height); entry < end; entry++)
        {
            *entry = default;
        }

        for (int k = 0; k < panel.Width; k++)
        {
            int column = panel.First + k,
                own = isFixed[column];
            TLanes escaping =
                Pattern.Quitting is [] ? default : TLanes.All(T.CreateTruncating(Pattern.Quitting[column]));
            ReadOnlySpan<int> neighbours = edges.ColumnsOf(column);
            ReadOnlySpan<double> weights = edges.ValuesOf(column);
            for (int entry = 0; entry < neighbours.Length; entry++)
            {
                int other = neighbours[entry];
                TLanes weight = TLanes.All(T.CreateTruncating(weights[entry]));
                escaping += TLanes.Select(isFixed[other], weight, default);

                // Edges to earlier nodes land on the unused diagonal, which is cheaper than a branch.
                block[positions[Math.Max(other, column)] + k] = TLanes.Select(isFixed[other] | own, default, weight);
            }

            if (typeof(TOutgoing) == typeof(Yes))
            {
                escape[column] += escaping;
            }
        }
    }

    /// <summary>Eliminates the columns of a panel that has had all its updates.</summary>
    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    private void Eliminate(in Panel panel)
    {
        int width = panel.Width,
            height = panel.Height;
        TLanes* l = lower + panel.Values,
            u = upper + panel.Values,
            own = escape + panel.First;
        TLanes flush = TLanes.All(Flush);
        for (int column = 0; column < width; column++)
        {
            TLanes* lowerRow = l + (column * width),
                upperRow = u + (column * width);
            TLanes escaping = PanelProducts<TLanes, T>.Dot(lowerRow, own, column, own[column]),
                pivot = escaping;
            for (int at = (column + 1) * width; at < height * width; at += width)
            {
                pivot += u[at + column] = PanelProducts<TLanes, T>.Dot(u + at, lowerRow, column, u[at + column]);
                if (l != u)
                {
                    l[at + column] = PanelProducts<TLanes, T>.Dot(l + at, upperRow, column, l[at + column]);
                }
            }

            TLanes factor = TLanes.Select(
                isFixed[panel.First + column],
                default,
                TLanes.All(T.One) / TLanes.Sqrt(pivot)
            );
            scale[panel.First + column] = factor;
            own[column] = escaping * factor;
            for (int at = ((column + 1) * width) + column; at < height * width; at += width)
            {
                u[at] = TLanes.MultiplyAdd(u[at], factor, flush) - flush;
                if (l != u)
                {
                    l[at] = TLanes.MultiplyAdd(l[at], factor, flush) - flush;
                }
            }
        }
    }
}
