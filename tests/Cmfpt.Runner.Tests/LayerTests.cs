using System.Reflection;
using System.Text.RegularExpressions;
using ArchUnitNET.Domain;
using ArchUnitNET.Loader;
using Assembly = System.Reflection.Assembly;

namespace Cmfpt.Runner.Tests;

/// <summary>Inside each project, a folder may use only the folders that are listed before it here.</summary>
public partial class LayerTests
{
    private static readonly Dictionary<string, string> Layers = new()
    {
        ["Cmfpt.Solvers"] = """
            Model/Errors Model/Arithmetic Model/Graphs Model/Classes Model/Networks Model/Options
            Vectors
            Systems
            Backends/Iterative Backends/Multilevel Backends/Direct Backends/Kept
            Backends/Factorisers Backends/Native Backends/SuiteSparse Backends/Pardiso Backends/Catalogue
            Certificates
            Solving/Planning Solving/Blocks Solving/Choice
            Sampling/NullModels Sampling/Designs Sampling/Methods Sampling/RareEvents Sampling/Controls
            Sampling/PermutationTests Sampling/Sums Sampling/Estimators Sampling/Kinds
            Sampling/Evaluation Sampling/States
            Inference
            Analysis
            """,
        ["Cmfpt.Formats"] = """
            Options Text Tables Graphs
            FileFormats/EdgeLists FileFormats/Matrices FileFormats/LineBased FileFormats/Markup FileFormats/Polygons
            FileFormats/HandOver FileFormats/Points
            FileFormats/Opening
            Classes Networks RollCalls Results
            """,
        ["Cmfpt.Studies"] = "Running Statistics Comparison Voting Cities Epidemics Models",
        ["Cmfpt.Runner"] = """
            Terminal
            Flags
            Files
            Input
            Drawing/Canvas Drawing/Maps Drawing/Figures
            Reporting/Tables Reporting/Pages
            Commands/Inspect Commands/Convert Commands/Generate Commands/Solvers Commands/Bench Commands/Run
            Commands/Studies
            Commands/RollCall Commands/Epidemic Commands/City Commands/Sweep Commands/Shapes Commands/Compare
            Commands/Merge
            Entry
            """,
    };

    public static TheoryData<string> Projects => [.. Layers.Keys];

    [Theory]
    [MemberData(nameof(Projects))]
    public void No_arrow_points_up(string project)
    {
        List<string> order = Order(project);
        var arrows = Arrows(project).ToList();
        Assert.True(arrows.Count > order.Count);
        Assert.Empty(
            arrows.Where(arrow => order.IndexOf(arrow.From) < order.IndexOf(arrow.To)).Select(arrow => arrow.Use)
        );
    }

    [Theory]
    [MemberData(nameof(Projects))]
    public void Every_folder_has_its_place_under_at_most_nine_top_ones(string project)
    {
        Assert.Equal(Order(project).Order(), Homes(project).Values.Distinct().Order());

        // A top folder's parts stand together, so that the order holds among top folders too.
        string[] tops = [.. Order(project).Select(folder => folder.Split('/')[0])];
        Assert.Equal(tops.Distinct(), tops.Where((top, index) => index == 0 || top != tops[index - 1]));
        Assert.InRange(tops.Distinct().Count(), 1, 9);
    }

    private static List<string> Order(string project) =>
        [.. Layers[project].Split((char[]?)null, StringSplitOptions.RemoveEmptyEntries)];

    private static IEnumerable<(string From, string To, string Use)> Arrows(string project)
    {
        Assembly assembly = Assembly.Load(new AssemblyName(project == "Cmfpt.Runner" ? "cmfpt" : project));
        Dictionary<string, string> homes = Homes(project);
        return (
            from type in new ArchLoader().LoadAssembly(assembly).Build().Types
            from used in type.Dependencies.SelectMany(one =>
                one.TargetGenericArguments.Select(argument => argument.Type).Append(one.Target)
            )
            where Home(type) is not null && Home(used) is not null && Home(type) != Home(used)
            select (Home(type), Home(used), $"{Home(type)}/{type.Name} uses {Home(used)}/{used.Name}")
        ).Distinct();

        // A namespace is flat, so a type's folder is that of the file which declares it, or the type around it.
        string? Home(IType type) =>
            type is not GenericParameter && type.FullName.StartsWith(project + ".", StringComparison.Ordinal)
                ? homes.GetValueOrDefault(type.FullName[(project.Length + 1)..].Split('`', '+', '[', '&', '*')[0])
                : null;
    }

    private static Dictionary<string, string> Homes(string project)
    {
        string root = Path.Combine(Folders.Repository, "src", project);
        return (
            from file in Directory.GetFiles(root, "*.cs", SearchOption.AllDirectories)
            let folder = Path.GetRelativePath(root, Path.GetDirectoryName(file)!).Replace('\\', '/')
            where folder.Split('/')[0] is not ("bin" or "obj")
            from declaration in Declaration().Matches(File.ReadAllText(file))
            select (declaration.Groups[1].Value, folder)
        ).Distinct().ToDictionary();
    }

    [GeneratedRegex(
        @"^(?:public|internal)[\w ]*? (?:class|struct|interface|enum|record)(?: struct| class)? (\w+)",
        RegexOptions.Multiline
    )]
    private static partial Regex Declaration();
}
