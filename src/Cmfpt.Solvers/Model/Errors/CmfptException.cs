namespace Cmfpt.Solvers;

/// <summary>The base of every error that Cmfpt raises on purpose. Its message is written for the end user.</summary>
public class CmfptException(string message, Exception? innerException = null) : Exception(message, innerException)
{
    /// <summary>The message, with its remedies as data.</summary>
    public Notice Notice
    {
        get => field ?? Message;
        init;
    }
}
