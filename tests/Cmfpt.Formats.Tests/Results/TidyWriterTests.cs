using Cmfpt.Solvers;
using CsCheck;

namespace Cmfpt.Formats.Tests;

public sealed class TidyWriterTests : ReaderTest
{
    private static readonly Gen<string> Name = Gen.OneOf(
        Gen.OneOf(
            "007",
            "7",
            "7.0",
            "-1",
            "source",
            "node",
            "class",
            "NA",
            "=SUM(A1)",
            "'=x",
            "#tag",
            "% x",
            "a,b",
            "a;b",
            "é",
            "x\ny",
            "sep=x"
        ),
        Gen.String[Gen.Char["ab1 ,;|\"'#=-{\t"], 1, 5].Select(text => text.Trim()).Where(text => text.Length > 0)
    );

    [Fact]
    public void What_is_written_reads_back_the_same() =>
        Seeded.Sample(
            Gen.Select(
                Name.ArrayUnique[6],
                Name.Where(name => name is not ("node" or "class")).ArrayUnique[2],
                Gen.Select(Gen.Int[0, 5], Gen.Int[0, 5], Gen.OneOf(1.0, 1.234, 1e-300, 0.1 + 0.2)).Array[1, 8],
                Gen.Bool,
                Gen.Bool
            ),
            400,
            sample =>
            {
                var (ids, names, edges, directed, mixed) = sample;
                var graph = Graph.FromWeightedEdges([.. edges, (5, 5, 0)], new() { Directed = directed });
                Membership classes = mixed
                    ? ClassCounts.FromRows([1, 2.5, 0, 0, 1.234, 7, 3, 3, 0, 1, 1000, 5], names)
                    : NodeClasses.FromLabels([0, 1, -1, 0, 1, 1], names);
                using StringWriter edgeText = new(),
                    classText = new();
                TidyWriter.WriteEdges(edgeText, graph, ids);
                TidyWriter.WriteClasses(classText, classes, ids);
                NetworkData back = Read(
                    edgeText.ToString(),
                    mixed ? WithCounts(classText.ToString()) : WithClasses(classText.ToString())
                );
                Assert.Equal(Edges(graph, ids), Edges(back));
                Assert.Equal(Classes(new NetworkData(graph, ids) { Classes = classes }), Classes(back));
            }
        );

    [Theory]
    [InlineData("=1+1", "'=1+1")]
    [InlineData("@a,b", "\"'@a,b\"")]
    [InlineData("-5", "-5")]
    public void No_field_is_a_live_formula(string text, string expected) =>
        Assert.Equal(expected, TidyWriter.Field(text));
}
