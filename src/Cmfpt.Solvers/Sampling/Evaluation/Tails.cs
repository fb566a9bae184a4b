namespace Cmfpt.Solvers;

/// <summary>Where some shuffles lie against an observed value. Ties are in both tails.</summary>
/// <param name="Tested">The shuffles that had a value.</param>
/// <param name="AtLeast">Those in which it was at least the observed one.</param>
/// <param name="AtMost">Those in which it was at most that.</param>
internal readonly record struct Tails(int Tested, int AtLeast, int AtMost)
{
    public static Tails operator +(Tails left, Tails right) =>
        new(left.Tested + right.Tested, left.AtLeast + right.AtLeast, left.AtMost + right.AtMost);
}
