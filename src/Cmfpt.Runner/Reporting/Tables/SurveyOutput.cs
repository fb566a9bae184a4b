using System.Text.Json;
using Cmfpt.Studies;
using static Cmfpt.Runner.Prose;

namespace Cmfpt.Runner;

/// <summary>The <see cref="SurveyErrors"/> as JSON and in words. Nothing is written where there are none.</summary>
internal static class SurveyOutput
{
    /// <summary>Writes the errors that every command has, and then those of its own.</summary>
    public static void WriteSurvey(
        this Utf8JsonWriter json,
        SurveyErrors? errors,
        Func<SurveyErrors, IEnumerable<(string Key, double Error)>> own
    )
    {
        if (errors is null)
        {
            return;
        }

        json.WriteStartObject("survey");
        json.WriteNumber("resamples", errors.Resamples);
        json.WriteReal("people_per_response", errors.PeoplePerResponse);
        json.WriteNumber("samples", errors.Samples);
        json.WriteMatrix("tau_normalised_se", errors.TauNormalised);
        json.WriteReal("mean_se", errors.MeanTime);
        json.WriteReal("assortativity_se", errors.Assortativity);
        json.WriteReal("theil_h_se", errors.TheilH);
        foreach ((string key, double error) in own(errors))
        {
            json.WriteReal(key + "_se", error);
        }

        json.WriteEndObject();
    }

    public static string Sentence(SurveyErrors errors, string index, double error) =>
        $"By {errors.Resamples:N0} resamples, with a response standing for {errors.PeoplePerResponse:#,0.##}, the "
        + $"survey's own standard error of {index} is "
        + (error == 0 ? "too small to tell from the noise of the shuffles." : $"{Rough(error)}, which ± leaves out.");
}
