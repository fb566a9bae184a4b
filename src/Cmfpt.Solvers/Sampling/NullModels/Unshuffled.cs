namespace Cmfpt.Solvers;

/// <summary>The model of the observed series: every node keeps what it was given.</summary>
internal sealed class Unshuffled(Membership classes, int[] nodes) : NullModel(nodes)
{
    public override Placing Placing => Placing.Independent;

    public override void Draw<T>(int sample, SeededRandom random, Span<T> held) { }

    public override double[] Chances(int target, int[] wanted) =>
        Array.ConvertAll(wanted, node => classes.Share(node, target));
}
