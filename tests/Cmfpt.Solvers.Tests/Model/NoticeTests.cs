using System.Globalization;

namespace Cmfpt.Solvers.Tests;

public class NoticeTests
{
    private static readonly Remedy All = new("NetworkOptions.Components", ComponentRule.All);

    [Fact]
    public void Remedies_stay_data_through_nesting_adding_and_joining()
    {
        Remedy seed = new("AnalysisOptions.Seed");
        Notice inner = $"use {All}";
        Notice whole = Notice.Join(" ", ["Either", "", null, "then " + inner + $" or {seed},"]);

        Assert.Equal([All, seed], ((Notice)$"{whole} now.").Remedies);
        Assert.Equal(
            "Either then use NetworkOptions.Components = ComponentRule.All or AnalysisOptions.Seed,",
            whole.ToString()
        );
    }

    [Fact]
    public void Numbers_are_the_same_in_every_locale()
    {
        CultureInfo before = CultureInfo.CurrentCulture;
        CultureInfo.CurrentCulture = new("") { NumberFormat = new() { NumberDecimalSeparator = "," } };
        try
        {
            Notice notice = $"{0.25:0.0#} is under {new Remedy("ReadOptions.Snap", 0.5)}";
            Assert.Equal("0.25 is under ReadOptions.Snap = 0.5", notice.ToString());
        }
        finally
        {
            CultureInfo.CurrentCulture = before;
        }
    }

    [Fact]
    public void An_error_made_from_text_has_that_text_and_no_remedy() =>
        Assert.Equal(["Use --format."], new InvalidInputException("Use --format.").Notice.Parts);
}
