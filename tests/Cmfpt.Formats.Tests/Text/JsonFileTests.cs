using System.Text;
using Cmfpt.Solvers;

namespace Cmfpt.Formats.Tests;

public class JsonFileTests
{
    [Theory]
    [InlineData("""{"list":[1,{"list":[2]},"]"],"last":7}""", """1 {"list":[2]} "]" 7""")]
    [InlineData("""{"other":{"list":[0]},"list":[ /* one */ 1, [2], /* end */ ],"last":7,}""", "1 [2] 7")]
    [InlineData("""{"list":[0],"list":[1],"last":7}""", "1 7")]
    [InlineData("""{"l\u0069st":[1],"last":7}""", "1 7")]
    [InlineData("""{"list":[],"last":7}""", "7")]
    public void The_items_of_a_long_list_come_apart_from_the_rest(string json, string expected) =>
        Assert.Equal(expected, Read(json));

    [Fact]
    public void Damage_after_the_list_is_reported_on_its_own_line() =>
        Assert.Contains(
            "line 4: it is not whole, valid JSON",
            Assert.Throws<InvalidInputException>(() => Read("{\"list\":[1,\n2,\n3],\n\"last\":}")).Message,
            StringComparison.Ordinal
        );

    private static string Read(string json) =>
        JsonFile.Read(
            new InputFile("text", () => new MemoryStream(Encoding.UTF8.GetBytes(json)), _ => null, default),
            encoding: null,
            "JSON file",
            "list",
            (root, items) => string.Join(' ', items.Append(root.Member("last")).Select(item => item.GetRawText()))
        );
}
