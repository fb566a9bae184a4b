namespace Cmfpt.Solvers;

/// <summary>
/// A permutation test of an index of τ̃. For class counts it is of the annealed times. NaN is undefined.
/// </summary>
/// <param name="Observed">The index of the classes as they are.</param>
/// <param name="Chance">Its mean in the shuffles.</param>
/// <param name="P">The p-value of an index at least this large.</param>
/// <param name="Shuffles">The shuffles behind these: the first 1,024 or more, and fewer above 128 classes.</param>
public readonly record struct IndexTest(double Observed, double Chance, double P, int Shuffles);
