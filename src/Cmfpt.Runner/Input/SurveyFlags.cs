using System.ComponentModel;
using Cmfpt.Formats;
using Cmfpt.Solvers;
using Cmfpt.Studies;

namespace Cmfpt.Runner;

/// <summary>The flags of the commands that can find the error of the survey behind their counts.</summary>
[Category("Counts from a survey")]
internal interface ISurveyFlags
{
    [Option(
        "resamples",
        MetaValue = "N",
        HelpText = "Draw each area's responses anew N times, such as 50, for the survey's own error of each index."
    )]
    int? Resamples { get; set; }

    [Option(
        "people-per-response",
        MetaValue = "W",
        HelpText = "How many of those counted one response stands for; about 16 in five years of the ACS."
    )]
    string? PeoplePerResponse { get; set; }
}

/// <summary>What the <see cref="ISurveyFlags"/> ask for, once the counts are read.</summary>
internal sealed class Resampling(Survey survey, int resamples, NetworkData data)
{
    /// <summary>Call it before reading any file. Gives the people per response; null for no resamples.</summary>
    /// <exception cref="UsageException">A value cannot be used, or one flag lacks the other.</exception>
    public static double? Check(ISurveyFlags flags, AnalysisFlags analysis) =>
        flags switch
        {
            { Resamples: 0 } or { Resamples: null, PeoplePerResponse: null } => null,
            { Resamples: null } => throw new UsageException(
                $"{Flag("--people-per-response")} describes a survey that is to be resampled. Add "
                    + $"{Flag("--resamples", "50")}."
            ),
            { PeoplePerResponse: null } => throw new UsageException(
                $"{Flag("--resamples")} needs {Flag("--people-per-response")}: how many of those counted one response "
                    + $"to the survey stands for. That is about 16 in five years of the ACS."
            ),
            { Resamples: < Survey.FewestResamples or > 1_000_000 } => throw new UsageException(
                $"{Flag("--resamples")} takes 0, or from {Survey.FewestResamples} to a million."
            ),
            _ when analysis.Permutations == 0 => throw new UsageException(
                $"{Flag("--resamples")} is about the normalised times, which {Flag("--permutations", "0")} leaves out."
            ),
            _ => FlagValue.Between("--people-per-response", flags.PeoplePerResponse, 0, 1e12) is >= 1 and var people
                ? people
                : throw new UsageException(
                    $"{Flag("--people-per-response")} must be at least 1. If one in 16 was asked, it is 16."
                ),
        };

    /// <summary>Null if nothing is asked for.</summary>
    /// <exception cref="InvalidInputException">The classes are not numbers of people.</exception>
    public static Resampling? Of(ISurveyFlags flags, AnalysisFlags analysis, NetworkData data) =>
        Check(flags, analysis) is not { } people ? null
        : (data.Brackets ?? data.Classes) is ClassCounts counts ? new(new(counts, people), flags.Resamples!.Value, data)
        : throw new UsageException(
            $"{Flag("--resamples")} draws the people of each area anew, but each node has one class. Give their "
                + $"numbers with {Flag("--counts")}."
        );

    /// <summary>The errors of a result whose network <paramref name="prepare"/> makes of the residents.</summary>
    public SurveyErrors ErrorsOf(
        PassageResult result,
        Func<ClassCounts, Network> prepare,
        AnalysisOptions options,
        CommandContext context,
        string? label = null
    ) =>
        context.WithProgress(
            progress =>
                SurveyErrors.Find(
                    result,
                    survey,
                    resamples,
                    drawn => prepare(data.Brackets is null ? drawn : QuantileCut.Of(drawn, data.Classes!.Names)),
                    options,
                    progress,
                    context.Cancellation
                ),
            label
        );
}
