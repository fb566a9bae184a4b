using static Cmfpt.Solvers.Tests.Examples;

namespace Cmfpt.Solvers.Tests;

public class SamplerTests
{
    // The workers outnumber the blocks, or else the targets. The largest graph has room for one worker,
    // whose threads share each pass.
    [Theory]
    [InlineData(40, 7, 16, false)]
    [InlineData(40, 2, 260, false)]
    [InlineData(40, 3, 20, true)]
    [InlineData(260, 2, 3, true)]
    public void Workers_that_share_blocks_give_the_bytes_of_one(int side, int classes, int samples, bool counts)
    {
        Network network = Bands(side, classes).Network;
        if (counts)
        {
            var random = new SeededRandom(4, 0, 0);
            double[] table = [.. Enumerable.Range(0, side * side * classes).Select(_ => (double)random.Next(4))];
            network = Network.Prepare(network.Graph, ClassCounts.FromRows(table, network.Classes.Names));
        }

        var options = new AnalysisOptions { Permutations = samples, Realisations = samples, MaxMemory = 150 << 20 };

        Assert.Equal(Bytes(1), Bytes(3));

        byte[] Bytes(int threads) => PassageTimes.Sample(network, options with { Threads = threads }, new()).ToBytes();
    }
}
