namespace Cmfpt.Solvers.Tests;

public class SelectionTests
{
    [Theory]
    [InlineData(1)]
    [InlineData(3)]
    [InlineData(1000)]
    public void Every_index_gives_what_a_sort_does(int distinct)
    {
        var random = new Random(distinct);
        double[] values = [.. Enumerable.Range(0, 300).Select(_ => random.Next(distinct) / 7.0)];
        values[0] = double.PositiveInfinity;

        Assert.Equal(values.Order(), values.Select((_, index) => Selection.At([.. values], index)));
    }
}
