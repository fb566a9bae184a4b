namespace Cmfpt.Solvers;

/// <summary>A graph, its classes or an option cannot be used as given.</summary>
public class InvalidInputException(string message, Exception? innerException = null)
    : CmfptException(message, innerException);

/// <summary>The graph falls into pieces, and <see cref="NetworkOptions.Components"/> does not allow that.</summary>
public sealed class DisconnectedGraphException(string message) : InvalidInputException(message);

/// <summary>More nodes lack a class than <see cref="NetworkOptions.Unlabelled"/> allows.</summary>
public sealed class UnlabelledNodesException(string message) : InvalidInputException(message);

/// <summary>There are more than <see cref="Membership.MaxClasses"/> classes.</summary>
public sealed class TooManyClassesException(string message) : InvalidInputException(message);

/// <summary>A saved <see cref="AnalysisState"/> is damaged, too new, or belongs to another analysis.</summary>
public sealed class InvalidStateException(string message, Exception? innerException = null)
    : InvalidInputException(message, innerException);
