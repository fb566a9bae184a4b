namespace Cmfpt.Studies.Tests;

public class ConfoundsTests
{
    [Fact]
    public void The_few_whose_areas_differ_from_the_many_are_named()
    {
        Assert.Equal([3, 0], Confounds.UnlikeAreas([500, 1400, 1500, 6000, double.NaN, 1700]));
        Assert.Empty(Confounds.UnlikeAreas([1300, 1900, double.NaN]));
    }

    [Fact]
    public void Shares_are_compared_in_any_unit_and_only_between_as_many_classes()
    {
        Assert.Equal([1], Confounds.UnlikeShares([[20, 30, 50], [0.2, 0.2, 0.6], [2.1, 3, 4.9]]));
        Assert.Empty(Confounds.UnlikeShares([[20, 30, 50], [9, 1], [], []]));
    }
}
