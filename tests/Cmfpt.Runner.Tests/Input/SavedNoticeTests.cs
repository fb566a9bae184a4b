using System.Text.Json;
using Cmfpt.Solvers;

namespace Cmfpt.Runner.Tests;

public class SavedNoticeTests
{
    [Fact]
    public void A_saved_notice_is_worded_as_it_was_for_the_shell_and_for_Python()
    {
        string[] columns = ["a,b", "c"];
        Remedy[] remedies =
        [
            new("ReadOptions.CountColumns", columns),
            new("ReadOptions.WeightColumn", "-x, y"),
            new("ReadOptions.Directed", false),
            new("ReadOptions.ClassesPath"),
        ];
        Notice notice = $"The column --out is odd. Try {Notice.Join(" or ", remedies)}.";

        string saved = JsonSerializer.Serialize(notice.ToParts(), RunDescriptionJson.Default.NoticePartArray);
        Notice read = FlagWording.FromParts(
            JsonSerializer.Deserialize(saved, RunDescriptionJson.Default.NoticePartArray)!
        );

        Assert.Equal(remedies.Length, read.Remedies.Count());
        Assert.Equal(notice.Worded(), read.Worded());
        Assert.Equal(notice.AsJson(text => text), read.AsJson(text => text));
    }
}
