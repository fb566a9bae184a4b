using CsCheck;

namespace Cmfpt.Formats.Tests;

public sealed class EdgeListTests : ReaderTest
{
    [Theory]
    [InlineData("source,target,weight\na,b,2.5\nb,c,1\n")]
    [InlineData("source;target;weight\na;b;2.5\nb;c;1")]
    [InlineData("sep=;\nVon;Nach;Weight\na;b;2,5\nb;c;1\n")]
    [InlineData("a\tb\t2.5\nb\tc\t1\n")]
    [InlineData("  a   b 2,5\nb\tc  1 # remark\n")]
    [InlineData("a|b|2.5\n\nb|c|1\n")]
    [InlineData(" Source , TARGET , Weight ,\n a , \"b\" , 2.5 ,\n,,,\n b , c , 1 ,\n")]
    [InlineData("Calls in May, by pair\nExported: 2020,by me\n\nweight,to,note,from\n2.5,b,\"x,\ny\",a\n1,c,,b\n")]
    [InlineData("My network\nsource target weight\na b 2.5\nb c 1\n")]
    [InlineData("Source,Target,Type,Id,Label,timeset,Weight\na,b,Undirected,0,,,2.5\nb,c,Undirected,1,,,1.0\n")]
    [InlineData("\"\",\"V1\",\"V2\",\"weight\"\n\"1\",\"a\",\"b\",2.5\n\"2\",\"b\",\"c\",1\n")]
    [InlineData("\"caller\" \"called\" \"weight\"\n\"1\" \"a\" \"b\" 2.5\n\"2\" \"b\" \"c\" 1\n")]
    [InlineData(",caller,called,weight\n0,a,b,2.5\n1,b,c,1\n")]
    [InlineData("a b {'colour': 'red', 'weight': np.float64(2.5)}\nb c {}\n")]
    [InlineData("date,caller,called,weight\n2020,a,b,2.5\n2021,b,c,1\n")]
    [InlineData("# source,target,weight\na,b,2.5\nb,c,1\n")]
    [InlineData("% sym posweighted\n% 2 3 3\na b 2.5 1200000000\nb c 1 1200000001\n")]
    public void Each_way_of_writing_a_weighted_path_gives_that_path(string text) =>
        Assert.Equal("a-b:2.5 b-c", Edges(Read(text)));

    [Theory]
    [InlineData("# Nodes: 3\n# FromNodeId\tToNodeId\n1\t2\n2\t3\n", "1-2 2-3")]
    [InlineData("% asym unweighted\n1 2\n2 3\n", "1>2 2>3")]
    [InlineData("Source,Target,Type\na,b,Directed\nb,c,Undirected\n", "a>b b>c c>b")]
    [InlineData("1,01\n01,001\n", "001-01 01-1")]
    [InlineData("#metoo,#blm\n#blm,vote\n", "#blm-#metoo #blm-vote")]
    [InlineData("Ann Lee,Bo Ray\nBo Ray,Cy\n", "Ann Lee-Bo Ray Bo Ray-Cy")]
    [InlineData("=\"007\",8\n8,9\n", "007-8 8-9")]
    [InlineData("from,to\n\"a\"\"1\",\"b\"\"2\"\n", "a\"1-b\"2")]
    [InlineData("0 1\n1 0\n", "0-1:2")]
    public void Ids_and_direction_come_through(string text, string expected) =>
        Assert.Equal(expected, Edges(Read(text)));

    [Theory]
    [InlineData("a,b\nc,d\n", "a-b c-d")]
    [InlineData("a,b\n", "a-b")]
    [InlineData("i,j\nj,k\n", "i-j j-k")]
    [InlineData("u v\nw x\nx u\n", "u-v u-x w-x")]
    [InlineData("node1,node2\nnode2,node3\n", "node1-node2 node2-node3")]
    [InlineData("E01,E02\nE03,E04\n", "E01-E02 E03-E04")]
    [InlineData("hub,rim\n1,2\n2,hub\n", "1-2 2-hub hub-rim")]
    [InlineData("i,j\n1,2\n", "1-2")]
    [InlineData("caller,called\n1,2\n", "1-2")]
    [InlineData("node1,node2\nann,bob\n", "ann-bob")]
    [InlineData("0,1\nann,bob\n", "ann-bob")]
    [InlineData("from,to\nann,bob\nfrom,to\nbob,cy\n", "ann-bob bob-cy")]
    public void The_first_row_is_a_header_or_an_edge_by_the_evidence(string text, string expected) =>
        Assert.Equal(expected, Edges(Read(text)));

    [Fact]
    public void A_first_row_without_evidence_is_settled_by_the_classes_or_refused()
    {
        const string Text = "ann,bob\ncyd,dee\n";
        Refused(() => Read(Text), "line 1", "TableOptions.Header");
        Assert.Equal("cyd-dee", Edges(Read(Text, new() { GraphTable = new() { Header = true } })));
        Assert.Equal("ann-bob cyd-dee", Edges(Read(Text, WithClasses("ann,A\nbob,B\ncyd,A\ndee,B\n"))));
        Warned(Read(Text, WithClasses("cyd,A\ndee,B\n")), "Header = false");
        Refused(
            () => Read("13 12\n" + string.Concat(Enumerable.Range(1, 12).Select(node => $"{node} {node + 1}\n"))),
            "numbers of nodes and edges"
        );
    }

    [Theory]
    [InlineData("source,target\n", "no edges were read")]
    [InlineData("# only a comment\n", "no edges were read")]
    [InlineData("", "no edges were read")]
    [InlineData("source,target,weight\na,b,1\n\nb,c,-1\n", "line 4: the weight is \"-1\"")]
    [InlineData("a,b,NaN\nb,c,1\n", "line 1: the weight is \"NaN\"")]
    [InlineData("a,b,heavy\nb,c,1\n", "line 1: the weight is \"heavy\"")]
    [InlineData("a b inf\n", "line 1: the weight is \"inf\"")]
    [InlineData("a,b,1\nb,c,1e999\n", "line 2: the weight")]
    [InlineData("a,b,1\nb,c,\n", "line 2: the weight is missing")]
    [InlineData("a,b\nb\nb,c\n", "line 2: column 2 is empty")]
    [InlineData("a b\nb c\nc d e f\n", "line 3: the row has 4 fields")]
    [InlineData("source target\n1 2 5\n2 3 1\n", "line 2: the row has 3 fields")]
    [InlineData("i j\n1 2 5\n2 3 1\n", "one name fewer")]
    [InlineData("ann bob\nbob cy 3\ncy dee 2\n", "line ")]
    [InlineData("a\nb\n", "TableOptions.Separator")]
    [InlineData("node,class\na,A\n", "Give the edge list first")]
    [InlineData("1 2 1200000000\n2 3 1200000020\n1 3 1200000040\n3 4 1200000060\n", "Unix times")]
    [InlineData("% bip unweighted\n1 1\n1 2\n", "two-mode")]
    public void Bad_rows_are_refused_with_file_line_and_cause(string text, string phrase) =>
        Refused(() => Read(text), "graph.txt", phrase);

    [Fact]
    public void Ids_of_every_length_and_kind_are_numbered_as_they_come()
    {
        var random = new Random(1);
        string[] stems =
        [
            "n",
            "n",
            "n",
            "n",
            "n",
            "n",
            "",
            "0",
            "é",
            "eighteen-letters-x",
            "a rather long name for a node ",
        ];
        var pairs = Enumerable.Range(0, 5000).Select(row => (From: Id(row), To: Id(row))).ToArray();
        NetworkData data = Read(
            "from,to\n" + string.Concat(pairs.Select(pair => $"{pair.From},{pair.To}\n")),
            new() { Directed = true, Duplicates = Solvers.RepeatedEdges.Once }
        );
        Assert.Equal(pairs.SelectMany(pair => new[] { pair.From, pair.To }).Distinct(), data.NodeIds);
        Assert.Equal(
            string.Join(' ', pairs.Select(pair => $"{pair.From}>{pair.To}").Distinct().Order(StringComparer.Ordinal)),
            Edges(data)
        );

        string Id(int row) => $"{stems[random.Next(row < 2500 ? 1 : stems.Length)]}{random.Next(400)}";
    }

    [Fact]
    public void Columns_can_be_named_or_numbered()
    {
        const string Text = "year,caller,called,minutes\n2020,a,b,3\n2020,b,c,1\n";
        ReadOptions ends = new()
        {
            SourceColumn = "Caller",
            TargetColumn = "3",
            Directed = true,
        };
        Warned(Read(Text, ends), "WeightColumn");
        Assert.Equal("a>b:3 b>c", Edges(Read(Text, ends with { WeightColumn = "minutes" })));
        Assert.Equal("a-b", Edges(Read("a,b,3\n", new() { WeightColumn = "none" })));
        Refused(
            () => Read(Text, ends with { WeightColumn = "hours" }),
            "no column \"hours\"",
            "year, caller, called, minutes"
        );
    }

    [Theory]
    [InlineData("a b\nb a\nb c\nc b\n", "Duplicates = RepeatedEdges.Once")]
    [InlineData("# Directed graph: x.txt\n1 2\n", "Directed = true")]
    [InlineData("date,from,to,amount\n2020,a,b,5\n", "amount")]
    [InlineData("a,b\n#c,d\nb,c\n", "line 2")]
    public void A_likely_mistake_gets_a_warning(string text, string phrase) => Warned(Read(text), phrase);

    [Fact]
    public void Contacts_are_counted_and_may_carry_classes()
    {
        NetworkData data = Read("20 7 8 A A\n40 8 7 A A\n40 8 9 A B\n");
        Assert.Equal((GraphFormat.Contacts, "7-8:2 8-9", "7=A 8=A 9=B"), (data.Format, Edges(data), Classes(data)));
        Assert.Empty(data.Graph.Warnings);
        Assert.Equal("7-8:2", Edges(Read("t,i,j\n20,7,8\n40,8,7\n")));
        Refused(
            () => Read("20 7 8 A A\n40 8 9 B B\n", new() { Format = GraphFormat.Contacts }),
            "line 2",
            "\"8\"",
            "line 1"
        );
    }

    [Fact]
    public void Three_bare_columns_are_told_apart_by_the_classes_or_refused()
    {
        const string Text = "20 7 8\n40 8 7\n40 8 9\n60 9 7\n";
        Refused(() => Read(Text), "GraphFormat.Edges", "GraphFormat.Contacts");
        Assert.Equal("7-8:2 7-9 8-9", Edges(Read(Text, WithClasses("7 A\n8 A\n9 B\n"))));
        Assert.Equal("20-7:8 40-8:16 60-9:7", Edges(Read(Text, new() { Format = GraphFormat.Edges })));
    }

    [Fact]
    public void Three_bare_columns_are_never_misread_and_seldom_refused()
    {
        int refused = 0,
            total = 0;
        Seeded.Sample(Gen.Select(Gen.Int[6, 60], Gen.Int[0, 1], Gen.Bool, Gen.Bool, Gen.Int[0, 9999]), 400, sample =>
        {
            var (nodes, first, contacts, withClasses, seed) = sample;
            var random = new Random(seed);
            var pairs = Enumerable
                .Range(0, 4 * nodes)
                .Select(edge =>
                    (
                        From: first + (edge % nodes),
                        To: first + ((edge + 1 + (edge < nodes ? 0 : random.Next(nodes - 1))) % nodes)
                    )
                )
                .Distinct()
                .Order()
                .ToArray();
            int step = random.Next(2) == 0 ? 1 : 20,
                heaviest = 1 + random.Next(2 * nodes);
            IEnumerable<string> rows = contacts
                ? Enumerable
                    .Range(0, 10 * nodes)
                    .Select(row => (row, pair: pairs[random.Next(pairs.Length)]))
                    .Select(at => $"{at.row / 3 * step} {at.pair.From} {at.pair.To}")
                : pairs.Select(pair => $"{pair.From} {pair.To} {1 + random.Next(heaviest)}");
            ReadOptions options = withClasses
                ? WithClasses(string.Concat(Enumerable.Range(first, nodes).Select(node => $"{node} c{node % 2}\n")))
                : new();
            total++;
            try
            {
                Assert.Equal(
                    contacts ? GraphFormat.Contacts : GraphFormat.Edges,
                    Read(string.Join('\n', rows), options).Format
                );
            }
            catch (Solvers.InvalidInputException error)
                when (error.Message.Contains("GraphFormat.Contacts", StringComparison.Ordinal))
            {
                refused++;
            }
        });
        Assert.InRange(refused, 0, total / 5);
    }
}
