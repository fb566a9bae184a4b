namespace Cmfpt.Solvers;

/// <summary>
/// As a type argument, compiles a kernel with one of its options on, so that its loop has no branch for it.
/// </summary>
internal struct Yes;

/// <summary>The opposite of <see cref="Yes"/>.</summary>
internal struct No;
