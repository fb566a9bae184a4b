namespace Cmfpt.Formats.Tests;

public sealed class PointTableTests : ReaderTest
{
    private static readonly ReadOptions Xy = new() { Points = ["x", "y"] };

    [Theory]
    [InlineData("x,y,kind|0,0,A|1,0,A|2,0,B", "x,y", "1=A 2=A 3=B")]
    [InlineData("X;Y;kind|0,5;0;A|1,5;0;A|2,5;0;B", "x,y", "1=A 2=A 3=B")]
    [InlineData("0 0 A|1 0 A|2 0 B", "1,2", "1=A 2=A 3=B")]
    [InlineData("x,y,kind|um,um,|0,0,A|1,0,A|2,0,B", "x,y", "1=A 2=A 3=B")]
    [InlineData("id,x,y,kind|,-,-,|a,0,0,A|b,1,0,A|c,2,0,B|Total,3,0,", "x,y", "a=A b=A c=B")]
    [InlineData("Cell,Place,,|id,x,y,kind|a,0,0,A|b,1,0,A|c,2,0,B", "x,y", "a=A b=A c=B")]
    [InlineData("kind,x,y,cell_id|A,0,0,c|A,1,0,b|B,2,0,a", "x,y", "a=B b=A c=A")]
    [InlineData(",x,y,kind|7,0,0,A|8,1,0,A|9,2,0,B", "x,y", "7=A 8=A 9=B")]
    [InlineData("id,x,y,class|1,0,0,A|1,1,0,A|2,2,0,B", "x,y", "1=A 2=A 3=B")]
    [InlineData("index,code,kind|0,5,A|1,6,A|2,7,B", "index,code", "1=A 2=A 3=B")]
    [InlineData("x,y,kind|0,0,A|,0,C|1,0,A|NA,NA,C|-9999,0,C|2,0,B", "x,y", "1=A 3=A 6=B")]
    [InlineData("""[{"x":0,"y":0,"k":"A"},{"x":1,"y":0,"k":"A"},{"x":2,"y":0,"k":"B"}]""", "x,y", "1=A 2=A 3=B")]
    public void A_row_is_a_node(string text, string columns, string expected)
    {
        NetworkData data = Table(text, new() { Points = columns.Split(',') });

        Assert.Equal(expected, Classes(data));
        Assert.Equal(2, data.Graph.EdgeCount);
    }

    [Fact]
    public void Counts_come_from_the_same_table_but_never_from_its_coordinates()
    {
        const string Text = "x,y,z,low,high|0,0,1,3,1|1,0,1,0,4";
        string same = Folder.PathOf("graph.txt");

        Assert.Equal("1=3/1 2=0/4", Classes(Table(Text, Xy with { CountsPath = same })));
        Assert.Equal("1=1/3 2=4/0", Classes(Table(Text, Xy with { CountColumns = ["high", "low"] })));
        Assert.Equal("1=3/1 2=0/4", Classes(Table(Text, Xy with { CountColumns = ["*"] })));
        Assert.Null(Table("x,y|0,0|0,1|1,1|1,0", Xy).Classes);
        Refused(() => Table(Text, Xy with { CountsPath = same, ClassColumn = "low" }), "not both");
    }

    [Fact]
    public void Another_table_is_joined_by_id()
    {
        ReadOptions options = WithClasses("tree,class\nc,B\na,A\nb,A\n") with { Points = ["x", "y"] };

        Assert.Equal("a=A b=A c=B", Classes(Table("id,x,y,tree|1,0,0,a|2,1,0,b|3,2,0,c", options)));
        Refused(() => Table("x,y|0,0|,|1,0|2,", options), "Add a column of ids");
        options = WithCounts("x,y,low,high\n2,0,3,1\n1,0,0,4\n") with { Points = ["x", "y"] };
        Refused(() => Table("x,y|2,0|1,0", options), "column \"x\" is a coordinate");
    }

    [Fact]
    public void What_is_left_out_is_said()
    {
        NetworkData data = Table("x,y,z,kind|0,0,1,A|,,1,A|1,0,2,B", Xy);

        Warned(data, "left out 1 row, without coordinates (the first is line 3)");
        Warned(data, "left out column \"z\"");
        Refused(() => Table("x,y|0,0|1,north", Xy), "line 3", "\"north\", where a coordinate is needed");
        Warned(Table("cell,x,y|a,0.5,1.5|b,2.5,0.5|c,4.5,7.5", new()), "If each row is a point");
        Refused(() => Table("x,y|0,0", Xy), "1 point in 1 row");
        Refused(() => Table("x,y|0,0|1,1", new() { Points = ["x", "X"] }), "twice");
        Refused(() => Table("a,b|b,c", new() { MaxDistance = 2 }), "applies to points");
    }

    [Theory]
    [InlineData("ImageNumber", 0, true, true)]
    [InlineData("src", 0, false, true)]
    [InlineData("fov", 100, false, false)]
    [InlineData("marker", 0, true, false)]
    public void Samples_on_top_of_each_other_are_warned_of(string name, int shift, bool areMixed, bool isWarned)
    {
        var random = new Random(1);
        var rows =
            from row in Enumerable.Range(0, 600)
            let sample = areMixed ? row % 3 : row / 200
            select $"|{random.Next(100) + (shift * sample)},{random.Next(100)},{random.Next(2)},s{sample}";
        string text = $"x,y,kind,{name}" + string.Concat(rows);
        ReadOptions options = Xy with { ClassColumn = "kind" };

        Assert.Equal(isWarned, Table(text, options).Warnings.Any(IsOnSamples));
        Assert.Equal(200, Table(text, options with { GraphTable = new() { Where = [$"{name}=s1"] } }).Graph.NodeCount);
        options = options with { GraphTable = new() { Where = [$"{name}=*"] } };
        Assert.DoesNotContain(Table(text, options).Warnings, IsOnSamples);

        bool IsOnSamples(string warning) => warning.Contains($"{name}=s0", StringComparison.Ordinal);
    }

    [Theory]
    [InlineData("lon,lat|10,60|11,61", true, 10, false)]
    [InlineData("decimalLatitude,decimalLongitude|60,10|61,11", true, 10, false)]
    [InlineData("X,Y|-71.0589,42.3601|-71.1097,42.3736", true, -71.0589, true)]
    [InlineData("a,b|35.6762,139.6503|35.4437,139.6381", true, 139.6503, true)]
    [InlineData("x,y|0.0224,0.0243|1.5123,0.9871", false, 0.0224, false)]
    [InlineData("x,y|10.5,20.5|60.5,80.5", false, 10.5, true)]
    [InlineData("x_um,y_um|71.0589,42.3601|71.1097,42.3736", false, 71.0589, false)]
    [InlineData("x,y|330500,4690500|331500,4690500", false, 330500, false)]
    public void Degrees_are_known_by_names_or_ranges(string text, bool inDegrees, double firstX, bool isDoubted)
    {
        NetworkData data = Table(text, new() { Points = ["1", "2"] });

        Assert.Equal((inDegrees, firstX), (data.InDegrees, data.Geometries![0].Coordinate.X));
        Assert.Equal(isDoubted, data.Warnings.Count > 0);
        Assert.False(Table(text, new() { Points = ["1", "2"], Degrees = false }).InDegrees);
    }

    [Fact]
    public void Latitudes_beyond_the_poles_are_refused() =>
        Refused(() => Table("lon,lat|10,60|11,610", new() { Points = ["lon", "lat"] }), "which degrees cannot");

    [Theory]
    [InlineData("", 1, true)]
    [InlineData("", 500, false)]
    [InlineData("""  "crs":{"properties":{"name":"urn:ogc:def:crs:OGC:1.3:CRS84"}},""", 1, true)]
    [InlineData("""  "crs":{"properties":{"name":"urn:ogc:def:crs:EPSG::27700"}},""", 1, false)]
    public void A_layer_of_points_needs_no_columns(string crs, int step, bool inDegrees)
    {
        string Feature(string id, string kind, string shape) =>
            $$"""{"type":"Feature","properties":{"id":"{{id}}","class":"{{kind}}"},"geometry":{{shape}}}""";
        string text = $$"""
            {"type":"FeatureCollection",{{crs}}"features":[
            {{Feature("a", "A", """{"type":"Point","coordinates":[0,0,5]}""")}},
            {{Feature("b", "A", "null")}},
            {{Feature("c", "B", $$"""{"type":"MultiPoint","coordinates":[[{{2 * step}},0]]}""")}},
            {{Feature("d", "A", $$"""{"type":"Point","coordinates":[{{step}},0,6]}""")}}]}
            """;
        NetworkData data = Read(text);

        Assert.Equal(("a-d c-d", "a=A c=B d=A", inDegrees), (Edges(data), Classes(data), data.InDegrees));
        Warned(data, "1 row, without coordinates");
        Warned(data, "the z of its points");
        Assert.Equal("a-d", Edges(Read(text, new() { GraphTable = new() { Where = ["class=A"] } })));
    }

    [Fact]
    public void Points_need_no_properties_and_may_have_coordinates_in_quotes()
    {
        string[] places = ["[\"0\",\"0\"]", "[\"2.5\",0]", "[1,0]", "[\"n/a\",0]"];
        var features = places.Select(at => $$$"""{"geometry":{"type":"Point","coordinates":{{{at}}}}}""");
        NetworkData data = Read($$"""{"type":"FeatureCollection","features":[{{string.Join(',', features)}}]}""");

        Assert.Equal("1-3 2-3", Edges(data));
        Warned(data, "1 row, without coordinates");
    }

    private NetworkData Table(string text, ReadOptions options) => Read(text.Replace('|', '\n'), options);
}
