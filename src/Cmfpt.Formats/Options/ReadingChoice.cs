namespace Cmfpt.Formats;

/// <summary>Something that a reader had to decide about a file.</summary>
/// <param name="File">The file.</param>
/// <param name="Subject">What was decided: format, header, ends, weights, direction, ids, classes or counts.</param>
/// <param name="Taken">The reading that was taken.</param>
/// <param name="Evidence">Why.</param>
/// <param name="Flag">The flag that decides otherwise.</param>
public sealed record ReadingChoice(string File, string Subject, string Taken, string Evidence, string Flag);
