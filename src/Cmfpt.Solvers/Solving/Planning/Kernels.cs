using System.Runtime.Intrinsics;

namespace Cmfpt.Solvers;

/// <summary>The one place where the generic kernels are given a vector width.</summary>
internal abstract class Kernels
{
    public abstract int VectorBytes { get; }

    /// <summary>The bytes of one node in the vectors of an iteration.</summary>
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
            512 => new Of<Lanes512<double>, Lanes512<double>, Lanes512<float>>(),
            256 => new Of<Lanes256<double>, LanePair<Lanes256<double>, double>, LanePair<Lanes256<float>, float>>(),
            128 => new Of<Lanes128<double>, LanePair<Lanes128<double>, double>, LanePair<Lanes128<float>, float>>(),
            _ => throw new ArgumentOutOfRangeException(nameof(bits)),
        };

    /// <summary>The direct solver takes 8, 4 or 2 lanes, so that it can be made to fit.</summary>
    public static ILaneSolver Direct(
        int lanes,
        WalkMatrix matrix,
        FactorPattern pattern,
        CancellationToken cancellation
    ) =>
        lanes switch
        {
            8 => new LanesDirectSolver<Lanes512<double>>(matrix, pattern, cancellation),
            4 => new LanesDirectSolver<Lanes256<double>>(matrix, pattern, cancellation),
            _ => new LanesDirectSolver<Lanes128<double>>(matrix, pattern, cancellation),
        };

    public abstract ICertificate Certificate(WalkMatrix matrix);

    public abstract ILaneSolver Iterative(IterationMatrix<float> matrix, IterationControl control);

    public abstract ILaneSolver Iterative(IterationMatrix<double> matrix, IterationControl control);

    public abstract ILaneSolver Kept(
        WalkMatrix matrix,
        GroundedFactor factor,
        double[]? inverse,
        CancellationToken cancellation
    );

    public abstract double[] Invert(GroundedFactor factor, CancellationToken cancellation);

    private sealed class Of<TDoubles, TSwept, TFloats> : Kernels
        where TDoubles : unmanaged, ILanes<TDoubles, double>
        where TSwept : unmanaged, ILanes<TSwept, double>
        where TFloats : unmanaged, ILanes<TFloats, float>
    {
        public override int VectorBytes => TDoubles.Count * sizeof(double);

        public override int SweptBytes => TSwept.Count * sizeof(double);

        public override ICertificate Certificate(WalkMatrix matrix) => new Certificate<TDoubles>(matrix);

        public override ILaneSolver Iterative(IterationMatrix<float> matrix, IterationControl control) =>
            matrix.NewSolver<TFloats>(control);

        public override ILaneSolver Iterative(IterationMatrix<double> matrix, IterationControl control) =>
            matrix.NewSolver<TSwept>(control);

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
