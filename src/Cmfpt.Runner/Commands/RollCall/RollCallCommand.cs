using System.ComponentModel;
using Cmfpt.Formats;
using Cmfpt.Solvers;
using Cmfpt.Studies;
using CommandLine;

namespace Cmfpt.Runner;

[Verb("rollcall", HelpText = "Measure the polarisation of the US Congress from Voteview's roll-call files.")]
[Examples(
    "cmfpt rollcall S115_votes.csv --members S115_members.csv",
    "cmfpt rollcall hou112kh.ord",
    "cmfpt rollcall HSall_votes.csv --chamber senate --congress 71:115 --out senate"
)]
internal sealed class RollCallCommand : CommonOptions, INodeFlags
{
    private const string Input = "Input";

    public AnalysisFlags Analysis { get; } = new();

    [Value(
        0,
        Required = true,
        Max = 999,
        MetaName = "VOTES",
        HelpText = "One or more votes tables or .ord files, each with any number of Congresses and chambers; - is "
            + "standard input."
    )]
    public IEnumerable<string> Votes { get; set; } = [];

    [Category(Input)]
    [Option(
        "members",
        MetaValue = "FILE,FILE",
        HelpText = "The members tables. Default: X_members.csv beside X_votes.csv."
    )]
    public string? Members { get; set; }

    [Category(Input)]
    [Option("congress", MetaValue = "LIST", HelpText = "The Congresses to keep: A,B,C or FROM:TO. Default: all.")]
    public string? Congress { get; set; }

    [Category(Input)]
    [Option("chamber", MetaValue = "NAME", HelpText = "house or senate. Default: both.")]
    public string? Chamber { get; set; }

    [Category(Input)]
    [Option(
        "components",
        MetaValue = "RULE",
        HelpText = "If some members agree with none of the rest: largest (default), all or strict."
    )]
    public string? Components { get; set; }

    [Category(Input)]
    [Option(
        "unlabelled",
        MetaValue = "RULE",
        HelpText = "For voters who are not among the members: walk (default), drop or strict."
    )]
    public string? Unlabelled { get; set; }

    [Category(Input)]
    [Option(
        "decimal",
        MetaValue = "MARK",
        HelpText = "point or comma, where a number such as 14,009 could be read both ways."
    )]
    public string? DecimalMark { get; set; }

    [Category(Input)]
    [Option(
        "encoding",
        MetaValue = "NAME",
        HelpText = "Such as windows-1250. Default: UTF-8 or UTF-16, else windows-1252."
    )]
    public string? Encoding { get; set; }

    public override void Execute(CommandContext context)
    {
        _ = Analysis.ToOptions();
        if (Analysis.StrataColumn is not (null or "state"))
        {
            throw new UsageException(
                $"For roll calls, --shuffle-within takes strength or state, not \"{Analysis.StrataColumn}\"."
            );
        }
        var trimming = new NetworkOptions
        {
            Components = FlagValue.Choice<ComponentRule>("--components", Components),
            AllowsSmallComponent = Components is not null,
            Unlabelled = FlagValue.Choice<UnlabelledRule>("--unlabelled", Unlabelled),
        };
        RollCallData data = RollCallReader.Read(Votes, ToRollCallOptions(), context.Cancellation);
        context.Note(string.Join('\n', data.Summary));
        List<string> warnings = [.. data.Warnings];
        context.Warn(warnings);

        List<AnalysedTerm> results = [];
        using (ProgressBar bar = context.StartProgress())
        {
            foreach (RollCallTerm term in data.Terms)
            {
                // One bar runs through a whole series; a single term shows its own stages.
                bar.Report("Terms", results.Count, data.Terms.Count);
                RollCallResult result = RollCallStudy.Analyse(
                    Prepare(term, trimming),
                    Analysis.ToOptions(
                        term.Members.Select(member => member.State),
                        showsNodes: Out is not null || (!Json && data.Terms.Count == 1)
                    ),
                    data.Terms.Count == 1 ? bar : null,
                    context.Cancellation
                );
                results.Add(new(term, result));
                warnings.AddRange(result.Passage.Warnings.Select(warning => $"{term}: {Advice.For(warning)}"));
            }
        }

        if (results.FindAll(one => one.Result.Polarisation is null) is { Count: > 0 } partial)
        {
            warnings.Add(
                "Polarisation needs both Democrats and Republicans, so it is undefined for "
                    + $"{string.Join(", ", partial.Select(one => one.Term))}."
            );
        }

        context.Warn(warnings);
        var output = new RollCallOutput(results, data.Summary, warnings);
        new CommandOutput("rollcall", output.Write, output.Write, folder =>
        {
            output.Write(folder);
            RollCallReport.Write(folder, output, context);
        }).Publish(context, this);
    }

    private static Network Prepare(RollCallTerm term, NetworkOptions trimming)
    {
        try
        {
            return Network.Prepare(
                RollCallStudy.AgreementGraph(term.Votes, term.Members.Count),
                term.Parties,
                trimming
            );
        }
        catch (InvalidInputException error)
        {
            throw new InvalidInputException(
                $"{term}, with members joined by the votes they share: {Advice.For(error)}",
                error
            );
        }
    }

    private int CongressNumber(double number) =>
        double.IsInteger(number) && number is >= 1 and < 1000
            ? (int)number
            : throw new UsageException(
                $"--congress takes the numbers of Congresses, such as 115 or 71:115, not \"{Congress}\"."
            );

    private RollCallOptions ToRollCallOptions() =>
        new()
        {
            MembersPaths =
                Members is null ? []
                : File.Exists(Members) ? [Members]
                : Members.Split(','),
            Congresses = Array.ConvertAll(StudyFlags.Numbers("--congress", Congress) ?? [], CongressNumber),
            Chamber = Chamber is null ? null : FlagValue.Choice<Chamber>("--chamber", Chamber),
            Table = new()
            {
                Encoding = Encoding,
                DecimalMark = FlagValue.Choice<DecimalMark>("--decimal", DecimalMark),
            },
        };
}
