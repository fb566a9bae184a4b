using Cmfpt.Solvers;

var graph = Graph.FromEdges([(0, 1), (1, 2), (2, 3)]);
var classes = NodeClasses.FromNames(["A", "A", "B", "B"]);
var result = PassageTimes.Analyse(graph, classes);
Console.WriteLine($"{result.Tau["A", "B"]:F2} steps, {result.TauNormalised["A", "B"]:F2} times chance");
