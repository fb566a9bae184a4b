using static Cmfpt.Wording;

namespace Cmfpt.Solvers;

/// <summary>
/// Keeps the solvers under the memory cap, by predicting each factor before it is started. Whether a solver fits
/// does not depend on the threads; only how many copies of it run at once does.
/// </summary>
internal sealed class MemoryPlan
{
    // Beyond this, half the lanes in a factor save more in fresh memory than they lose in speed.
    private const double LargeFactor = 2e9;

    // Four lanes of floats.
    private const int NarrowestBytes = 16;

    private readonly WalkMatrix matrix;
    private readonly Lazy<Elimination> elimination;
    private readonly Lazy<(double Pattern, double PerLane)> factor;
    private readonly int vectorLanes,
        widestLanes;

    public MemoryPlan(
        WalkMatrix matrix,
        Lazy<Elimination> elimination,
        AnalysisOptions options,
        Kernels kernels,
        (double Once, double Each) sums
    )
    {
        this.matrix = matrix;
        this.elimination = elimination;
        factor = new(() => FactorPattern.PredictBytes(matrix, elimination.Value));
        (vectorLanes, widestLanes) = (kernels.VectorBytes / sizeof(double), kernels.SweptBytes / sizeof(double));
        Limit = options.MaxMemory ?? (GC.GetGCMemoryInfo().TotalAvailableMemoryBytes / 4);

        Room = Limit - sums.Once;

        // Times and residuals of a block, and the iteration's vectors. A solver that factorises iterates
        // only as a last resort.
        double block = (matrix.Size * Block.Lanes * 16.0) + sums.Each;
        bool iterates = options.Solver is SolverKind.Auto or SolverKind.LanesIterative;
        SweptBytes = iterates ? Widest(bytes => block + Sweeps(bytes)) : NarrowestBytes;
        Workspace = block + Sweeps(SweptBytes);
        MultilevelBytes = Widest(bytes => block + Multilevel(bytes));
        Workers = (int)Math.Clamp(Room / 2 / Workspace, 1, options.Threads ?? Environment.ProcessorCount);

        int Widest(Func<int, double> needs)
        {
            int bytes = kernels.SweptBytes;
            for (; bytes > NarrowestBytes && needs(bytes) > Room; bytes /= 2) { }

            return bytes;
        }
    }

    public long Limit { get; }

    /// <summary>The threads whose workspaces fit in half of the cap.</summary>
    public int Workers { get; }

    /// <summary>The bytes of a node in the widest vectors of an iteration that fit.</summary>
    public int SweptBytes { get; }

    /// <summary>The same for the multilevel solver, which can take the place of those.</summary>
    public int MultilevelBytes { get; }

    /// <summary>Whether every worker can keep both.</summary>
    public bool KeepsMultilevel => Workers * (Workspace + Multilevel(MultilevelBytes)) <= Room;

    /// <summary>The lanes of doubles in the widest direct solver that fits.</summary>
    public int DirectLanes
    {
        get
        {
            int lanes = widestLanes > 4 && widestLanes * factor.Value.PerLane > LargeFactor ? 4 : widestLanes;
            while (lanes > 2 && Workspace + factor.Value.Pattern + (lanes * factor.Value.PerLane) > Room)
            {
                lanes /= 2;
            }

            return lanes;
        }
    }

    public bool StoresInverse => matrix.Size <= GroundedFactor.MaxStoredSize && InverseBytes <= Limit / 4.0;

    /// <summary>What one workspace leaves of the cap.</summary>
    public double Spare => Room - Workspace;

    private double Workspace { get; }

    // What the sums that outlast a block leave of the cap.
    private double Room { get; }

    private double InverseBytes => 8.0 * matrix.Size * matrix.Size;

    public bool Fits(SolverKind kind, int targetSize) => Predict(kind, targetSize) <= Limit;

    /// <exception cref="MemoryLimitException">Not even one thread of the solver fits.</exception>
    public void Require(SolverKind kind, int targetSize)
    {
        if (!Fits(kind, targetSize))
        {
            double bytes = Predict(kind, targetSize);
            string name = SolverInfo.NameOf(kind),
                sizes = $"{Bytes(bytes)}, which is over the memory cap of {Bytes(Limit)}.";
            string message = kind is SolverKind.Auto or SolverKind.LanesIterative or SolverKind.LanesMultilevel
                ? $"Even with four lanes, one thread's workspace would need about {sizes}"
                : Text($"The {name} solver's factor would have {elimination.Value.FactorEntries:N0} entries")
                    + (
                        kind == SolverKind.KeptFactor
                            ? Text($", beside a dense block for a class of {targetSize:N0} nodes,")
                            : ""
                    )
                    + $" and need about {sizes}";
            throw new MemoryLimitException(message, (long)Math.Min(bytes, long.MaxValue), Limit)
            {
                LeastBytes = (long)Math.Ceiling(Limit - Spare - Sweeps(SweptBytes) + Sweeps(NarrowestBytes)),
            };
        }
    }

    /// <summary>How many threads can each hold their own factor.</summary>
    public int Copies(SolverKind kind, int targetSize)
    {
        var (once, each) = Needs(kind, targetSize);
        return (int)Math.Clamp((Room - once - (Workers * Workspace)) / each, 1, Workers);
    }

    private double Sweeps(int bytes) => (double)matrix.Size * bytes * (matrix.IsSymmetric ? 5 : 8);

    // Seven vectors, the weights and the aggregates, on levels that shrink by three or more.
    private double Multilevel(int bytes) =>
        1.4 * ((matrix.Size * ((7.0 * bytes) + 36)) + (8.0 * matrix.Weights.EntryCount));

    private double Predict(SolverKind kind, int targetSize)
    {
        var (once, each) = Needs(kind, targetSize);
        return Limit - Room + Workspace + once + each;
    }

    private (double Once, double Each) Needs(SolverKind kind, int targetSize) =>
        kind switch
        {
            SolverKind.Auto or SolverKind.LanesIterative => (0, 0),
            SolverKind.LanesMultilevel => (0, Math.Max(1, Multilevel(MultilevelBytes) - Sweeps(SweptBytes))),
            SolverKind.LanesDirect => (factor.Value.Pattern, DirectLanes * factor.Value.PerLane),
            SolverKind.KeptFactor => (
                factor.Value.Pattern + factor.Value.PerLane + (StoresInverse ? InverseBytes : 0),
                8.0
                    * vectorLanes
                    * ((2.0 * matrix.Size) + ((double)targetSize * targetSize / (matrix.IsSymmetric ? 2 : 1)))
            ),
            _ => (0, FactoriserCatalogue.PredictBytes(kind, matrix, elimination.Value.FactorEntries)),
        };
}
