namespace Cmfpt.Solvers;

/// <summary>The model of the observed series: every node keeps what it was given.</summary>
internal sealed class Unshuffled(Membership classes, int[] nodes) : NullModel(nodes)
{
    public override Placing Placing => Placing.Independent;

    public override void Draw<T>(int sample, SeededRandom random, Span<T> held) { }

    public override void Chances(int target, int[] wanted, double[] chances)
    {
        for (int k = 0; k < wanted.Length; k++)
        {
            chances[k] = classes.Share(wanted[k], target);
        }
    }
}
