using Cmfpt.Formats;

namespace Cmfpt.Runner;

/// <summary>What kind of analysis a saved one is.</summary>
internal static class SavedKinds
{
    /// <summary>Whether its nodes hold counts. The oldest results have no baselines.</summary>
    public static bool HasCounts(this SavedAnalysis analysis) =>
        analysis.List("baselines.isolation").Count > 0 || analysis.Number("realisations") > 0;

    public static bool HasSurvey(this SavedAnalysis analysis) => analysis.Number("survey.resamples") > 0;
}
