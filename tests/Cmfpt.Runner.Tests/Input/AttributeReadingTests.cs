using System.Text.Json;
using System.Text.RegularExpressions;

namespace Cmfpt.Runner.Tests;

/// <summary>
/// A path of four nodes, A A B B, in files with attributes. From A to B takes 3.5 steps, or 2.5 if the middle edge has
/// weight 2.
/// </summary>
public sealed class AttributeReadingTests : IDisposable
{
    private const string Nodes =
        "'nodes':[{'id':1,'name':'a','class':'A'},{'id':2,'name':'b','class':'A'},{'id':3,'name':'c','class':'B'},"
        + "{'id':4,'name':'d','class':'B'}]";
    private const string Links = "[{'source':1,'target':2},{'source':2,'target':3},{'source':3,'target':4}]";
    private const string GmlNodes =
        "node [ id 1 class 'A' ] node [ id 2 class 'A' ] node [ id 3 class 'B' ] node [ id 4 class 'B' ] ";

    private readonly Workspace work = new();

    [Fact]
    public void Attributes_called_from_and_to_are_not_the_ends() =>
        Near.Equal(3.5, ReadingCases.Run("nodelink-from-attribute").Json.At("tau", "A", "B"));

    [Theory]
    [InlineData($"'links':{Links},'edges':{Links}", 3.5)]
    [InlineData($"'links':[],'edges':{Links}", 3.5)]
    [InlineData("'edges':[{'from':1,'to':2,'source':'x','target':'y'},{'from':2,'to':3},{'from':3,'to':4}]", 3.5)]
    [InlineData("'links':[{'source':'a','target':'b'},{'source':'b','target':'c'},{'source':'c','target':'d'}]", 3.5)]
    [InlineData("'links':[{'source':0,'target':1},{'source':1,'target':2},{'source':2,'target':3}]", 3.5)]
    [InlineData("'links':[{'source':1,'target':2},{'source':2,'target':3,'Weight':2},{'source':3,'target':4}]", 2.5)]
    [InlineData("'edges':[{'from':1,'to':2},{'from':2,'to':3,'attributes':{'weight':2}},{'from':3,'to':4}]", 2.5)]
    public void The_ends_and_weights_of_links_are_found(string links, double time) =>
        Near.Equal(time, Run("g.json", $"{{{Nodes},{links}}}").Json.At("tau", "A", "B"));

    [Fact]
    public void Long_ids_stay_apart()
    {
        string text = Regex.Replace($"{{{Nodes},'links':{Links}}}", "[1-4]", "900719925474099$0");

        Near.Equal(3.5, Run("g.json", text).Json.At("tau", "A", "B"));
    }

    [Theory]
    [InlineData("g.json", $"{{{Nodes},'links':{Links},'edges':[{{'source':1,'target':4}}]}}", "both \"links\"")]
    [InlineData("g.json", $"{{{Nodes},'links':[{{'source':1,'target':4,'weight':NaN}}]}}", "weight is missing")]
    [InlineData("g.gml", $"graph [ {GmlNodes} edge [ source 1 target 2 weight 1 weight 5 ] ]", "\"[1, 5]\"")]
    [InlineData("g.gml", $"graph [ {GmlNodes} edge [ source 1 target 2 weight [ mean 5 ] ] ]", "\"[...]\"")]
    [InlineData("g.gml", $"graph [ {GmlNodes} edge [ source 1 target 2 weight NAN ] ]", "\"NAN\"")]
    [InlineData(
        "g.gml",
        $"graph [ {GmlNodes} edge [ source 1 target 2 weight 2 ] edge [ source 2 target 3 value 9 ] ]",
        "--weight-column value"
    )]
    public void A_doubtful_graph_is_refused(string name, string text, string phrase) => Run(name, text).Refused(phrase);

    [Theory]
    [InlineData("node [ id 5 class 'A' class 'B' ] edge [ source 4 target 5 ]", "\"[A, B]\" was read as one class")]
    [InlineData("edge [ source 1 target 4 weight 2 Weight 3 ]", "To weight them by weight")]
    [InlineData("edge [ source 1 target 4 hours '' ] edge [ source 1 target 3 hours 3 ]", "To weight them by hours")]
    public void What_could_change_the_answer_is_said(string more, string phrase)
    {
        const string path = "edge [ source 1 target 2 ] edge [ source 2 target 3 ] edge [ source 3 target 4 ]";
        Outcome outcome = Run("g.gml", $"graph [ {GmlNodes} {path} {more} ]");

        Assert.Contains(phrase, outcome.Succeeded().Error, StringComparison.Ordinal);
    }

    [Theory]
    [InlineData("{'id':{'0':'a','1':'b','2':'c','3':'d'},'class':{'0':'A','1':'A','2':'B','3':'B'}}")]
    [InlineData("{'side':{'a':'A','b':'A','c':'B','d':'B'}}")]
    [InlineData("{'a':{'side':'A'},'b':{'side':'A'},'c':{'side':'B'},'d':{'side':'B'}}")]
    [InlineData("{'columns':['side'],'index':['a','b','c','d'],'data':[['A'],['A'],['B'],['B']]}")]
    [InlineData("{'columns':['id','side'],'data':[['a','A'],['b','A'],['c','B'],['d','B']]}")]
    [InlineData("{'name':'side','index':['a','b','c','d'],'data':['A','A','B','B']}")]
    [InlineData("{'id':['a','b','c','d'],'side':['A','A','B','B']}")]
    [InlineData("{'id':'a','side':'A'}\n{'id':'b','side':'A'}\r\n{'id':'c','side':'B'}\n{'id':'d','side':'B'}\n")]
    [InlineData("[{'id':'a','tags':['A']},{'id':'b','tags':['A']},{'id':'c','tags':['B']},{'id':'d','tags':['B']}]")]
    [InlineData(
        "{'schema':{'fields':[{'name':'id'},{'name':'side'}]},'data':[{'id':'a','side':'A'},{'id':'b','side':'A'},"
            + "{'id':'c','side':'B'},{'id':'d','side':'B'}]}"
    )]
    public void Each_form_of_a_JSON_table_gives_the_same_classes(string table) =>
        Near.Equal(3.5, WithClasses("run", table).At("tau", "A", "B"));

    [Fact]
    public void Records_with_lists_of_labels_are_equal_shares()
    {
        JsonElement read = WithClasses(
            "inspect",
            "[{'id':'a','tags':['A']},{'id':'b','tags':['B','A']},{'id':'c','tags':['B']},{'id':'d','tags':['B']}]"
        );

        Assert.Equal(["A", "B"], read.Strings("classes"));
        Assert.Equal([1.5, 2.5], read.GetProperty("class_sizes").EnumerateArray().Select(size => size.GetDouble()));
    }

    public void Dispose() => work.Dispose();

    private Outcome Run(string name, string text) =>
        Cli.Run("run", work.Write(name, text.Replace('\'', '"')), "--permutations", "0", "--json");

    private JsonElement WithClasses(string verb, string table) =>
        Cli.Run(
            verb,
            work.Write("e.csv", "source,target\na,b\nb,c\nc,d\n"),
            "--classes",
            work.Write("c.json", table.Replace('\'', '"')),
            "--json"
        ).Json;
}
