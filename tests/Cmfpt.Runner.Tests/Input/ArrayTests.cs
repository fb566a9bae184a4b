using System.Text.Json;

namespace Cmfpt.Runner.Tests;

/// <summary>Files of NumPy and MATLAB. Those in Fixtures/arrays hold one path of six nodes in many ways.</summary>
public sealed class ArrayTests
{
    private const double OnPath = 22 / 3.0;

    [Theory]
    [InlineData("mat-cell-labels", OnPath, OnPath)]
    [InlineData("mat-edges-from-one", OnPath, OnPath)]
    [InlineData("matrix-na-diagonal", 9.5, 5.5)]
    [InlineData("npy-float32-threshold", OnPath, OnPath)]
    [InlineData("npy-long-ids", OnPath, OnPath)]
    public void Values_do_not_change_on_the_way_in(string name, double there, double back) =>
        AssertTimes(ReadingCases.Run(name), there, back);

    [Theory]
    [InlineData("from-zero.*")]
    [InlineData("from-one.*")]
    [InlineData("from-one-bare.* --classes one.csv")]
    [InlineData("long-ends.* --classes long.csv")]
    [InlineData("long-ends-listed.*")]
    [InlineData("long-ends-listed.* --classes long.csv")]
    [InlineData("named-ends.npz")]
    [InlineData("characters.mat")]
    [InlineData("records.mat")]
    [InlineData("third-column.* --weight-column none")]
    [InlineData("unread.* --layer A")]
    [InlineData("objects.npz --classes zero.csv", "numbered from 0")]
    [InlineData("edge_index.npy --classes half.npy --thresholds 0.3")]
    [InlineData("missing.*", "left out 26 cells")]
    [InlineData("missing.* --weight-column none", "left out 26 cells")]
    [InlineData("fourth-column.*", "left out column 3", "left out column 4")]
    [InlineData("unnamed-weights.*", "--weight-column strengths")]
    [InlineData("unread.*", "\"layers\", which has more than two axes", "complex numbers")]
    [InlineData("from-one-bare.mat --node-ids long.csv", "taken to count from 1")]
    public void The_path_is_read_with_no_warning_but_these(string words, params string[] warnings) =>
        Assert.All(Run(words), outcome =>
        {
            AssertTimes(outcome, OnPath, OnPath);
            var given = outcome.Error.Split('\n').Where(line => line.StartsWith("warning", StringComparison.Ordinal));
            Assert.All(warnings, warning => Assert.Contains(warning, outcome.Error, StringComparison.Ordinal));

            // A join on row numbers has a warning of its own.
            Assert.All(given, line => Assert.Contains([.. warnings, "numbered from"], line.Contains));
        });

    [Theory]
    [InlineData("third-column.*")]
    [InlineData("fourth-column.* --weight-column 4")]
    [InlineData("unnamed-weights.* --weight-column strengths")]
    public void Weights_come_from_a_column_or_a_vector(string words) =>
        Assert.All(Run(words), outcome => AssertTimes(outcome, 14 / 3.0, 29 / 3.0));

    [Theory]
    [InlineData("objects.npz --class-column labels", "\"labels\", which has Python objects", "astype(str)")]
    [InlineData("unread.* --class-column short", "\"short\", which has the shape 4 by 1", "one row for each node")]
    public void An_array_that_cannot_give_the_classes_says_why(string words, string cause, string cure) =>
        Assert.All(Run(words), outcome => outcome.Refused(cause, cure));

    /// <summary>Runs once for each file that the first word stands for.</summary>
    private static Outcome[] Run(string words)
    {
        string folder = Path.Combine(ReadingCases.Fixtures, "arrays");
        string[] graphs = Directory.GetFiles(folder, words.Split(' ')[0]),
            flags = ShellWords.Of(words, folder)[1..];
        Assert.NotEmpty(graphs);
        return Array.ConvertAll(graphs, graph => Cli.Run(["run", graph, .. flags, "--permutations", "0", "--json"]));
    }

    private static void AssertTimes(Outcome outcome, double there, double back)
    {
        JsonElement tau = outcome.Json.GetProperty("tau");

        Assert.Equal(2, tau.GetArrayLength());
        Assert.Equal(there, tau[0][1].GetDouble(), 1e-9);
        Assert.Equal(back, tau[1][0].GetDouble(), 1e-9);
    }
}
