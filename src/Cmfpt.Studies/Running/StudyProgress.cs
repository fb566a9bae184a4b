namespace Cmfpt.Studies;

/// <summary>How far a study has come. Reports may come from any thread, one at a time.</summary>
/// <param name="Stage">What is under way, in a few words for the user.</param>
/// <param name="Completed">The work done in that stage.</param>
/// <param name="Total">All its work.</param>
public readonly record struct StudyProgress(string Stage, long Completed, long Total);
