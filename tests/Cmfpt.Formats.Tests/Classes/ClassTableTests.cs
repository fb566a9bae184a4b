using Cmfpt.Solvers;

namespace Cmfpt.Formats.Tests;

public sealed class ClassTableTests : ReaderTest
{
    private const string Path = "a,b\nb,c\n";

    [Theory]
    [InlineData("node,class\na,A\nc,B\nb,A\n")]
    [InlineData("a A\nc B\nb A\na A\n")]
    [InlineData("a\tA\tAnn\nc\tB\tCy\nb\tA\tBob\n")]
    [InlineData("person;side\na;A\nc;B\nb;A\n")]
    [InlineData("Members, 2020\n\nparty,age,who\nA,31,a\nB,31,c\nA,32,b\n")]
    [InlineData("Id,Label,party\na,Ann,A\nb,Bob,A\nc,Cy,B\n")]
    [InlineData("\"\",\"name\",\"side\"\n\"1\",\"a\",\"A\"\n\"2\",\"b\",\"A\"\n\"3\",\"c\",\"B\"\n")]
    [InlineData("\"side\"\n\"a\" \"A\"\n\"c\" \"B\"\n\"b\" \"A\"\n")]
    [InlineData("# node,class\na,A\nc,B\nb,A\n")]
    [InlineData("{\"a\": \"A\", \"c\": [\"B\"], \"b\": \"A\"}")]
    [InlineData(
        "[{\"id\": \"a\", \"group\": \"A\"}, {\"id\": \"c\", \"group\": \"B\"}, {\"id\": \"b\", \"group\": \"A\"}]"
    )]
    public void Classes_are_joined_by_id(string text)
    {
        NetworkData data = Read(Path, WithClasses(text));
        Assert.Equal("a=A b=A c=B", Classes(data));
        Assert.Empty(data.Warnings);
    }

    [Fact]
    public void Numeric_ids_are_text_and_not_positions() =>
        Assert.Equal("10=A 1=B 2=A", Classes(Read("2 10\n10 1\n", WithClasses("1 B\n2 A\n10 A\n"))));

    [Fact]
    public void Ids_on_one_side_only_are_kept_for_the_messages()
    {
        NetworkData data = Read(Path, WithClasses("node,class\na,A\nb,\nz,B\n"));
        Assert.Equal("a=A b= c=", Classes(data));
        Assert.Equal(["A"], data.Classes!.Names);
        Assert.Equal("Only in the graph: c. Only in the table: z.", data.Unmatched.ToString());
        Warned(data, "ignored 1 listed node not in the graph (z)");
    }

    [Theory]
    [InlineData("01001,01003\n", "1001,A\n1003,B\n", "leading zeros")]
    [InlineData("7,8\n", "7.0,A\n8.0,B\n", "7.0 for 7")]
    [InlineData("25001,25003\n", "25001010100,A\n25003010100,B\n", "ReadOptions.IdPrefix = 5")]
    [InlineData("0,1\n1,2\n", "1,A\n2,A\n3,B\n", "from 0")]
    public void A_mismatch_of_a_known_kind_is_named(string edges, string classes, string phrase) =>
        Assert.Contains(phrase, Read(edges, WithClasses(classes)).Unmatched.LikelyCause, StringComparison.Ordinal);

    [Theory]
    [InlineData("node,class\na,A\nb,A\na,B\n", "line 4: node \"a\" has class \"B\" here, but \"A\" on line 2")]
    [InlineData("node class\na A F\nb A M\n", "line 2: the row has 3 fields")]
    [InlineData("node,class\n", "no rows")]
    [InlineData("node,sex,town\na,F,X\nb,F,Y\nc,M,Y\n", "ClassColumn: sex (F), town (X)")]
    [InlineData("a Mr. Hi\nb Officer\nc Mr. Hi\n", "double quotes")]
    [InlineData("node,class,class\na,A,B\n", "two columns")]
    public void A_table_that_could_be_misread_is_refused(string text, string phrase) =>
        Refused(() => Read(Path, WithClasses(text)), "classes.csv", phrase);

    [Fact]
    public void A_class_column_that_is_an_id_is_refused_with_the_other_columns()
    {
        IEnumerable<int> nodes = Enumerable.Range(0, 1500);
        ReadOptions options = WithClasses(
            "id,name,kind\n" + string.Concat(nodes.Select(node => $"{node},n{node},k{node % 2}\n"))
        );
        string edges = string.Concat(nodes.Select(node => $"{node} {node + 1}\n"));
        var error = Assert.Throws<TooManyClassesException>(() => Read(edges, options with { ClassColumn = "name" }));
        Assert.Contains("ClassColumn: kind", error.Message, StringComparison.Ordinal);
        Assert.Equal(["k0", "k1"], Read(edges, options).Classes!.Names);
    }

    [Fact]
    public void Suspect_names_get_a_warning()
    {
        ReadOptions options = WithClasses("a,Left\nb,NA\nc,left\n");
        Warned(Read(Path, options), "\"NA\" was read as a class: use ReadOptions.Missing");
        Warned(Read(Path, options), "\"Left\" and \"left\"");
        Assert.Equal("a=Left b= c=left", Classes(Read(Path, options with { Missing = ["NA"] })));
        Warned(Read("a,b\nB,c\nb,c\n", options), "\"b\" and \"B\"");
    }

    [Theory]
    [InlineData("modularity_class", true)]
    [InlineData("Modularity Class", true)]
    [InlineData("louvain", true)]
    [InlineData("leiden_res_0.5", true)]
    [InlineData("Community", true)]
    [InlineData("communityId", true)]
    [InlineData("community_area", false)]
    [InlineData("autonomous community", false)]
    [InlineData("commune", false)]
    public void A_column_that_is_named_for_community_detection_is_doubted(string name, bool isDoubted)
    {
        string table = $"node,{name}\na,0\nb,0\nc,1\n";
        string graph = $"""
            <graphml><key id="k" for="node" attr.name="{name}" attr.type="int"/><graph edgedefault="undirected">
            <node id="a"><data key="k">0</data></node><node id="b"><data key="k">1</data></node>
            <edge source="a" target="b"/></graph></graphml>
            """;
        NetworkData[] ways =
        [
            Read(Path, WithClasses(table)),
            Read(Path, WithCounts(table) with { ClassColumn = name }),
            Read(graph, new() { ClassColumn = name }, "graph.graphml"),
        ];
        Assert.All(ways, data => Assert.Equal(isDoubted, data.Warnings.Any(text => text.Contains("cut from this"))));
    }

    [Fact]
    public void The_communities_of_a_gephi_export_are_found_and_doubted()
    {
        NetworkData data = Read(Path, WithClasses("Id,Label,modularity_class\na,Ann,A\nb,Bob,A\nc,Cy,B\n"));
        Assert.Equal("a=A b=A c=B", Classes(data));
        Assert.Contains("community detection", Assert.Single(data.Warnings));
    }

    [Fact]
    public void Numbers_are_cut_into_classes()
    {
        ReadOptions options = WithClasses("node,leave\na,49.99%\nb,50.00%\nc,75.60%\n");
        Assert.Equal(
            "a=under 0.5 b=0.5 to 0.756 c=0.756 or more",
            Classes(Read(Path, options with { Thresholds = [0.5, 0.756] }))
        );
        Assert.Equal("a=Q1 b=Q2 c=Q3", Classes(Read(Path, options with { Quantiles = 3 })));
        Assert.Equal(
            ["R", "L"],
            Read(Path, options with { Thresholds = [0.5], ClassNames = ["R", "L"] }).Classes!.Names
        );
        Warned(Read(Path, options with { Thresholds = [50] }), "50% is 0.5");
        Refused(() => Read(Path, options with { Thresholds = [0.6, 0.5] }), "ascending");
        Refused(() => Read(Path, options with { Quantiles = 3, ClassNames = ["R", "L"] }), "3 classes");
    }

    [Fact]
    public void The_largest_count_gives_the_class_and_a_column_gives_values()
    {
        ReadOptions options = WithClasses("node,R,L,people\na,5,1,6\nb,2,2,4\nc,0,3,3\n") with
        {
            LargestOf = ["L", "R"],
            ValueColumn = "people",
        };
        NetworkData data = Read(Path, options);
        Assert.Equal("a=R b=L c=L", Classes(data));
        Assert.Equal([6, 4, 3], data.Values);
        Warned(data, "tied on 1 node (b)");
        Assert.Equal(["R", "L"], Read(Path, options with { ClassOrder = ["R", "L"] }).Classes!.Names);
    }
}
