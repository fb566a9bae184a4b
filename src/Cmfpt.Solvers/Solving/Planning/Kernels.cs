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
            512 => new Of<Lanes512<double>, Lanes512<float>, Lanes512<double>, Lanes512<float>>(),
            256 => Paired<Lanes256<double>, Lanes256<float>>(),
            128 => Paired<Lanes128<double>, Lanes128<float>>(),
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

        public override ICertificate Certificate(WalkMatrix matrix) => new Certificate<TDoubles>(matrix);

        public override ILaneSolver Iterative(IterationMatrix<float> matrix, IterationControl control) =>
            matrix.NewSolver<TFloats, TSweptFloats>(control);

        public override ILaneSolver Iterative(IterationMatrix<double> matrix, IterationControl control) =>
            matrix.NewSolver<TDoubles, TSwept>(control);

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
