using System.Reflection;
using System.Text.RegularExpressions;
using Cmfpt.Formats;
using Cmfpt.Solvers;
using Cmfpt.Studies;
using Mono.Cecil;
using Mono.Cecil.Cil;
using static Cmfpt.Runner.FlagWording;

namespace Cmfpt.Runner.Tests;

/// <summary>The libraries refer to their own options, and only the command words them as flags.</summary>
public sealed class RemedyTests : IDisposable
{
    private static readonly Type[] Libraries = [typeof(Notice), typeof(ReadOptions), typeof(CityStudy)];

    private readonly Workspace work = new();

    [Fact]
    public void No_library_string_holds_a_flag()
    {
        var literals = Code(Libraries).Where(one => one.Step.Operand is string).ToList();
        Assert.True(literals.Count > 1000);

        // The last argument of Chose is ReadingChoice.Flag, which is public.
        Assert.All(
            literals.Where(one => one.Step.Next.Operand is not MethodReference { Name: "Chose" }),
            one => Assert.DoesNotMatch("--[a-z]", (string)one.Step.Operand)
        );
    }

    /// <summary>An interpolated string is a string, not a notice, beside a plain one in a sum or a condition.</summary>
    [Fact]
    public void No_remedy_is_lost_in_a_string()
    {
        var holes = (
            from one in Code([.. Libraries, typeof(Application)])
            let call = one.Step.Operand as GenericInstanceMethod
            where call is { Name: "AppendFormatted" }
            select (one.Method, Type: call.GenericArguments[0].Name)
        ).ToList();
        Assert.True(holes.Count > 100);
        Assert.All(holes, hole => Assert.False(hole.Type is nameof(Remedy) or nameof(Notice) or nameof(UnmatchedIds)));
    }

    [Fact]
    public void The_command_never_takes_a_readers_warnings_as_text()
    {
        var called = Code([typeof(Application)])
            .Select(one => one.Step.Operand)
            .OfType<MethodReference>()
            .Where(call => call.DeclaringType.Name is nameof(NetworkData) or nameof(FlowData) or nameof(RollCallData))
            .Select(call => call.Name)
            .ToHashSet();
        Assert.Contains("get_Notices", called);
        Assert.DoesNotContain("get_Warnings", called);
    }

    [Fact]
    public void Every_option_is_a_public_property_and_has_a_flag_of_its_own()
    {
        Assembly formats = typeof(ReadOptions).Assembly;
        Remedy[] options =
        [
            .. formats.GetType("Cmfpt.Formats.Option")!.GetProperties().Select(one => (Remedy)one.GetValue(null)!),
            .. typeof(FlowOptions)
                .GetProperties()
                .Where(property => property.Name is not (nameof(FlowOptions.Table) or nameof(FlowOptions.SortIds)))
                .Select(property => new Remedy($"{nameof(FlowOptions)}.{property.Name}")),
        ];
        string[] flags = [.. options.Select(option => ((Notice)$"{option}").Worded())];

        Assert.True(options.Length > 50);
        Assert.Empty(flags.Except(KnownFlags()));
        Assert.Equal(flags, flags.Distinct());
        Assert.All(options.Select(option => option.Option.Split('.')), path =>
        {
            Type? owner = formats.GetType($"Cmfpt.Formats.{path[0]}");
            Assert.NotNull(path[1..].Aggregate(owner, (type, name) => type?.GetProperty(name)?.PropertyType));
        });
    }

    [Fact]
    public void The_commands_own_errors_and_warnings_hold_flags_only_as_remedies()
    {
        string root = Path.Combine(Folders.Repository, "src", "Cmfpt.Runner");
        string source = string.Concat(
            Directory.GetFiles(root, "*.cs", SearchOption.AllDirectories).Select(File.ReadAllText)
        );
        var messages = Regex.Matches(source, @"(?s)(new UsageException|context\.(Warn|Error))\(.*?\)[,;]?\n");
        var named = Regex.Matches(source, @"\bFlag\(""(--[a-z-]+)").Select(match => match.Groups[1].Value);

        Assert.True(messages.Count > 50);
        Assert.Empty(named.Except(KnownFlags()));

        // An example of a whole command line is text.
        Assert.All(
            messages.Select(match => match.Value).Where(message => !message.Contains("cmfpt run")),
            message => Assert.DoesNotMatch(@"(?<!\(\$?"")--(?!help)[a-z{]", message)
        );
    }

    [Fact]
    public void A_supervisor_gets_texts_and_remedies_apart_on_one_line()
    {
        using var stderr = new StringWriter { NewLine = "\n" };
        var context = new CommandContext([], TextWriter.Null, stderr, Screen.Supervised, default);
        context.Error($"Not --out\a:\n{new Remedy("ReadOptions.Missing", new[] { "a b", "-9" })}{Flag("--sd")}\ud83d");

        Assert.Equal(
            """error: ["Not --out\\u0007:\n",["--missing","a b,-9"],["--sd",null],"\uFFFD"]""" + "\n",
            stderr.ToString()
        );
    }

    [Fact]
    public void An_embedder_can_follow_a_remedy_without_reading_the_message()
    {
        string graph = work.Write("g.txt", "1 2 1700000000\n2 3 1700000020\n3 4 1700000040\n");
        var error = Assert.Throws<InvalidInputException>(() => NetworkReader.Read(graph));

        Assert.Equal(error.Message, error.Notice.ToString());
        Assert.NotEmpty(error.Notice.Remedies);
        Assert.All(error.Notice.Remedies, remedy =>
        {
            var options = new ReadOptions();
            typeof(ReadOptions).GetProperty(remedy.Option.Split('.')[1])!.SetValue(options, remedy.Value);
            Assert.Equal(3, NetworkReader.Read(graph, options).Graph.EdgeCount);
        });
    }

    [Fact]
    public void Names_that_look_like_flags_or_options_stay_as_they_are()
    {
        string counts = work.Write("counts.csv", "id,p,q\na,1,2\nb,2,1\n"),
            flows = work.Write("--format ReadOptions.Format.csv", "home,work,commuters\na,b,--weight-column\n");

        Cli.Run("city", "--counts", counts, "--flows", flows)
            .Refused(flows, "the weight is \"--weight-column\"", "use --flow-column none");
    }

    [Fact]
    public void A_name_that_looks_like_a_flag_does_not_hide_the_advice() =>
        Assert.Equal(
            "Class \"a --b\" is rare. Raise --realisations.",
            Advice.For(new AnalysisWarning(WarningKind.RareClasses, "Class \"a --b\" is rare.")).Worded()
        );

    [Fact]
    public void The_advice_on_MKL_names_its_flag() =>
        Cli.Run(["run", .. Workspace.Karate, "--solver", "pardiso", "--mkl-path", work.PathOf("no-mkl")])
            .Refused("(--mkl-path; AnalysisOptions.MklPath). cmfpt solvers lists");

    public void Dispose() => work.Dispose();

    private static IEnumerable<string> KnownFlags() =>
        CommandList.All.All.SelectMany(command => command.Flags).Select(flag => flag.Name);

    /// <summary>Every instruction in the assemblies of some types.</summary>
    private static List<(string Method, Instruction Step)> Code(Type[] types) =>
        [
            .. from assembly in types.Select(type => File.ReadAllBytes(type.Assembly.Location))
            from type in ModuleDefinition.ReadModule(new MemoryStream(assembly)).GetTypes()
            from method in type.Methods
            where method.HasBody
            from step in method.Body.Instructions
            select (method.FullName, step),
        ];
}
