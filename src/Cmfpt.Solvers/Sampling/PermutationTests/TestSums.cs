namespace Cmfpt.Solvers;

/// <summary>
/// The <see cref="TargetTestSums"/> of a series at one moment, after which nothing changes them. A target is added as
/// soon as it is solved, so it may hold a block that the sums of the means do not have yet.
/// </summary>
/// <param name="Targets">One for each class, null until its first block; or none at all.</param>
internal sealed record TestSums(TargetTestSums?[] Targets)
{
    public static TestSums Empty { get; } = new([]);

    public bool IsAnnealed => Targets.Length > 0 && Array.TrueForAll(Targets, one => one?.Annealed is not null);

    public bool HasNodes => Targets.Length > 0 && Array.TrueForAll(Targets, one => one?.Nodes is not null);

    public Moments Values(Pair pair, bool annealed = false) => Of(pair, annealed).Values(pair.Source);

    public PermutationTest Tails(Pair pair, bool annealed = false) => Of(pair, annealed).Tails[pair.Source];

    public TestSums With(TestSums other) =>
        Targets.Length == 0 ? other
        : other.Targets.Length == 0 ? this
        : new([.. Targets.Zip(other.Targets, (one, two) => two is null ? one : one?.With(two) ?? two)]);

    private TestColumn Of(Pair pair, bool annealed) =>
        Targets[pair.Target]! is var target && annealed ? target.Annealed! : target.Plain;
}
