using Cmfpt.Solvers;

namespace Cmfpt.Runner;

[Verb("solvers", HelpText = "List the solvers that can run here, and how to get the rest.")]
[Examples("cmfpt solvers", "cmfpt solvers --mkl-path /opt/intel/oneapi/mkl/latest/lib")]
internal sealed class SolversCommand : Command
{
    [Option("mkl-path", MetaValue = "PATH", HelpText = "Look here for Intel's mkl_rt library.")]
    public string? MklPath { get; set; }

    [Option("json", HelpText = "Print one JSON object instead of the table.")]
    public bool Json { get; set; }

    public override void Execute(CommandContext context)
    {
        IReadOnlyList<SolverInfo> solvers = SolverInfo.List(MklPath);
        var output = new CommandOutput(
            "solvers",
            json => json.WriteObjects("solvers", solvers, solver =>
                {
                    json.WriteString("name", solver.Name);
                    json.WriteBoolean("available", solver.IsAvailable);
                    json.WriteString("description", solver.Description);
                    json.WriteString("detail", Advice.ForSolver(solver.Detail).Worded());
                }),
            page =>
            {
                var rows = solvers.Select(solver =>
                    new[] { solver.Name, solver.IsAvailable ? "yes" : "no", solver.Description }
                );
                page.Table(null, ["solver", "available", "what it does"], rows, labels: 3);
                var native = solvers.Where(solver => solver.Kind is SolverKind.SuiteSparse or SolverKind.Pardiso);
                foreach (SolverInfo solver in native)
                {
                    page.Paragraph($"{solver.Name}: {Advice.ForSolver(solver.Detail).Worded()}");
                }
            }
        );
        output.Publish(context, null, Json);
    }
}
