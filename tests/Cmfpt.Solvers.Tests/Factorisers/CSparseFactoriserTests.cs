namespace Cmfpt.Solvers.Tests.Factorisers;

public sealed class CSparseFactoriserTests() : FactoriserContract(SolverKind.CSparse);
