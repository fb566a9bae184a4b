using System.Runtime.Intrinsics;

namespace Cmfpt.Solvers;

/// <summary>The one place where the generic kernels are given a vector width.</summary>
internal abstract class Kernels
{
    public abstract int VectorBytes { get; }

    /// <summary>The most bytes of one node in the vectors of an iteration. It can also take 32 or 16.</summary>
    public abstract int SweptBytes { get; }

    public static Kernels For(int? bits) =>
        (
            bits
            ?? (
                Vector512.IsHardwareAccelerated ? 512
                : Vector256.IsHardwareAccelerated ? 256
                : 128
            )
        ) switch
        {
            512 => new Of<Lanes512<double>, Lanes512<float>, Lanes512<double>, Lanes512<float>>(),
            256 => Paired<Lanes256<double>, Lanes256<float>>(),
            128 => Paired<Lanes128<double>, Lanes128<float>>(),
            _ => throw new ArgumentOutOfRangeException(nameof(bits)),
        };

    /// <summary>The direct solver takes entries of 64, 32 or 16 bytes, so that it can be made to fit.</summary>
    public abstract DirectSolvers Direct(WalkMatrix matrix, FactorStorage storage, CancellationToken cancellation);

    public abstract ICertificate Certificate(WalkMatrix matrix, int threads = 1);

    public abstract ILaneSolver Iterative(IterationMatrix<float> matrix, IterationControl control);

    public abstract ILaneSolver Iterative(IterationMatrix<double> matrix, IterationControl control);

    public abstract ILaneSolver Multilevel(Hierarchy<float> hierarchy, IterationControl control);

    public abstract ILaneSolver Multilevel(Hierarchy<double> hierarchy, IterationControl control);

    public abstract ILaneSolver Kept(
        WalkMatrix matrix,
        GroundedFactor factor,
        double[]? inverse,
        CancellationToken cancellation
    );

    public abstract double[] Invert(GroundedFactor factor, CancellationToken cancellation);

    private static Of<TDoubles, TFloats, LanePair<TDoubles, double>, LanePair<TFloats, float>> Paired<
        TDoubles,
        TFloats
    >()
        where TDoubles : unmanaged, ILanes<TDoubles, double>
        where TFloats : unmanaged, ILanes<TFloats, float> => new();

    private sealed class Of<TDoubles, TFloats, TSwept, TSweptFloats> : Kernels
        where TDoubles : unmanaged, ILanes<TDoubles, double>
        where TFloats : unmanaged, ILanes<TFloats, float>
        where TSwept : unmanaged, ILanes<TSwept, double>
        where TSweptFloats : unmanaged, ILanes<TSweptFloats, float>
    {
        public override int VectorBytes => TDoubles.Count * sizeof(double);

        public override int SweptBytes => TSwept.Count * sizeof(double);

        public override DirectSolvers Direct(WalkMatrix matrix, FactorStorage storage, CancellationToken cancellation)
        {
            return storage.EntryBytes == SweptBytes ? Both<TSweptFloats, TFloats, TSwept, TDoubles>()
                : storage.EntryBytes == 32
                    ? Both<Lanes256<float>, Lanes256<float>, Lanes256<double>, Lanes256<double>>()
                : Both<Lanes128<float>, Lanes128<float>, Lanes128<double>, Lanes128<double>>();

            DirectSolvers Both<TNarrow, TNarrowRegister, TFull, TFullRegister>()
                where TNarrow : unmanaged, ILanes<TNarrow, float>
                where TNarrowRegister : unmanaged, ILanes<TNarrowRegister, float>
                where TFull : unmanaged, ILanes<TFull, double>
                where TFullRegister : unmanaged, ILanes<TFullRegister, double> =>
                new(
                    storage,
                    new LanesDirectSolver<TNarrow, TNarrowRegister, float>(matrix, storage, cancellation),
                    new LanesDirectSolver<TFull, TFullRegister, double>(matrix, storage, cancellation)
                );
        }

        public override ICertificate Certificate(WalkMatrix matrix, int threads = 1) =>
            new Certificate<TDoubles>(matrix, threads);

        public override ILaneSolver Iterative(IterationMatrix<float> matrix, IterationControl control) =>
            matrix.NodeBytes == SweptBytes ? matrix.NewSolver<TFloats, TSweptFloats>(control)
            : matrix.NodeBytes == 32 ? matrix.NewSolver<TFloats, Lanes256<float>>(control)
            : matrix.NewSolver<TFloats, Lanes128<float>>(control);

        public override ILaneSolver Iterative(IterationMatrix<double> matrix, IterationControl control) =>
            matrix.NodeBytes == SweptBytes ? matrix.NewSolver<TDoubles, TSwept>(control)
            : matrix.NodeBytes == 32 ? matrix.NewSolver<TDoubles, Lanes256<double>>(control)
            : matrix.NewSolver<TDoubles, Lanes128<double>>(control);

        public override ILaneSolver Multilevel(Hierarchy<float> hierarchy, IterationControl control) =>
            hierarchy.NodeBytes == SweptBytes ? new MultilevelSolver<TSweptFloats, float>(hierarchy, control)
            : hierarchy.NodeBytes == 32 ? new MultilevelSolver<Lanes256<float>, float>(hierarchy, control)
            : new MultilevelSolver<Lanes128<float>, float>(hierarchy, control);

        public override ILaneSolver Multilevel(Hierarchy<double> hierarchy, IterationControl control) =>
            hierarchy.NodeBytes == SweptBytes ? new MultilevelSolver<TSwept, double>(hierarchy, control)
            : hierarchy.NodeBytes == 32 ? new MultilevelSolver<Lanes256<double>, double>(hierarchy, control)
            : new MultilevelSolver<Lanes128<double>, double>(hierarchy, control);

        public override ILaneSolver Kept(
            WalkMatrix matrix,
            GroundedFactor factor,
            double[]? inverse,
            CancellationToken cancellation
        ) => new KeptFactorSolver<TDoubles>(matrix, factor, inverse, cancellation);

        public override double[] Invert(GroundedFactor factor, CancellationToken cancellation) =>
            factor.Invert<TDoubles>(cancellation);
    }
}
