namespace Cmfpt.Solvers.Tests;

public class ClassTests
{
    [Fact]
    public void Names_fall_in_natural_order()
    {
        string[] ordered =
        [
            "-2",
            "-1",
            "0.25",
            "0.5",
            "01",
            "1",
            "2",
            "10",
            "1A",
            "2A",
            "10A",
            "apple",
            "Banana",
            "c2",
            "c10",
        ];
        Assert.Equal(ordered, NodeClasses.FromNames([.. ordered.Reverse(), null, ""]).Names);
    }

    [Fact]
    public void A_given_order_must_name_every_class()
    {
        Assert.Equal(1, NodeClasses.FromNames(["low", "high"], ["high", "low"]).ClassOf(0));
        Assert.Throws<InvalidInputException>(() => NodeClasses.FromNames(["low", "high"], ["high"]));
        Assert.Throws<InvalidInputException>(() => NodeClasses.FromNames(["low"], ["low", "low"]));
    }

    [Fact]
    public void Bad_classes_are_refused()
    {
        Assert.Throws<TooManyClassesException>(() =>
            NodeClasses.FromNames(Enumerable.Range(0, 5000).Select(id => $"id{id}"))
        );
        Assert.Throws<InvalidInputException>(() => NodeClasses.FromLabels([0, 2], ["a", "b"]));
        Assert.Throws<InvalidInputException>(() => ClassCounts.FromRows([1, 2, 3], ["a", "b"]));
        Assert.All([-1, double.NaN], count =>
            Assert.Throws<InvalidInputException>(() => ClassCounts.FromRows([2, count], ["a", "b"]))
        );
    }

    [Fact]
    public void The_generator_never_changes()
    {
        // From a separate implementation of SplitMix64 and xoshiro256**. Saved shards depend on this sequence.
        var random = new SeededRandom(1, 1, 0);
        Assert.Equal([718627, 407149, 408380, 976942], Enumerable.Range(0, 4).Select(_ => random.Next(1_000_000)));
    }
}
