#include "text/harmless.hpp"

namespace gepp::detail {

const std::vector<Harmless>& harmless_things() {
  using enum Harmless::Says;
  // clang-format off
  static const std::vector<Harmless> things{
    // Prompts.
    {"the prompt of Python, MATLAB, Octave or Julia", ">>> a", prompt, nothing,
     R"(>>>|K?>>|julia>|octave(:\d+)?>)"},
    {"the prompt of IPython or Mathematica", "In[1]:= a", prompt, nothing,
     R"(In ?\[\d*\]:=?)"},
    {"the prompt of Sage, a debugger, Scilab or R", "(Pdb) a", prompt, nothing,
     R"(sage:|i?pdb>|\(Pdb\)|--> |>( |$))"},
    {"a shell's prompt, which is no math mode", "$ cat a.txt", prompt, nothing,
     R"(\$ (?=[a-z./][^$\\]*$))"},
    {"the prompt of a further line", "... [3, 4]]", continuation, nothing,
     R"(\.\.\.+:?( |$)|[+>] )"},
    {"an import", "import numpy as np", above | before, nothing,
     R"((import|from|using) [A-Za-z][\w., *]*$|library\(\w+\)$)"},
    // Headings and trailers.
    {"the label of an output", "Out[1]=", above, printed,
     R"(Out ?\[\d*\](//\w+)?[:=])"},
    {"MATLAB's name over a matrix", "ans =", above, nothing,
     R"([A-Za-z_]\w* =$)"},
    {"the size and type in Julia, MATLAB or R", "2×3 Matrix{Float64}:", above, shape | type | printed,
     R"((?:\w+ = *)?(?=\d+ ?(?:×|x) ?\d+(?:$| (.*(?:[Mm]atrix|[Aa]rray|\{|single|double).*)))(\d+)\D+(\d+).*)"},
    {"the length and type of Julia's vector", "3-element Vector{Int64}:", above, shape | type | printed,
     R"((?=\d+-element (.*))(\d+)().*:$)"},
    {"a common factor", "1.0e+03 *", above, factor | printed,
     R"((?:\w+ = *)?(1(?:\.0*)?[eED][-+]?\d+|10\^-?\d+|10+|0\.0*1) *\*$)"},
    {"the size in pandas", "[2 rows x 3 columns]", below, shape | printed,
     R"(\[(\d+) rows x (\d+) columns\]$)"},
    {"the type and size in libtorch", "[ CPUFloatType{2,3} ]", below, shape | type | printed,
     R"(\[ ?(?:CPU|CUDA)(\w+Type)\{(\d+),?(\d*)\} ?\]$)"},
    {"the type of a series in pandas", "Name: a, dtype: int64", below, type | printed,
     R"((?:Name: \w+, )?dtype: (\w+)$)"},
    // Between rows, a bare rule could part two matrices.
    {"a bare rule, or the top of tall brackets", "-----", above, nothing,
     R"([-=*_~+]{3,}$|┌ +┐$)"},
    {"a table's rule, or the foot of tall brackets", "|:--|--:|", above | below, rule | printed,
     R"((?=[-|+:= ]*$)(?=.*[|+]).*(--|==|:-|-:|\|-\|).*|└ +┘$)"},
    // Calls that leave their argument as it is.
    {"a tensor of PyTorch, JAX or TensorFlow", "torch.tensor(", before, python | float32_by_default,
     R"((torch|jnp|jax\.numpy|tf)\.((as_?)?(tensor|array)|Tensor|constant)\()"},
    {"a tensor as PyTorch prints it", "tensor(", before, python | printed | float32_by_default,
     R"(tensor\()"},
    {"an array as NumPy, JAX or TensorFlow prints it", "array(", before, python | printed,
     R"((array|matrix|(Device)?Array)\(|<tf\.(Tensor:|Variable '[^']*'))"},
    {"an array of NumPy, SciPy or pandas", "np.asarray(", before, python,
     R"(([\w.]*\.)?((as\w*)?(array|matrix)|mat|(cs[rc]|coo)_(matrix|array)|DataFrame)\()"},
    {"a question in Python", "np.linalg.slogdet(", before, python,
     R"(([\w.]*\.)?(lu_factor|slogdet|matrix_rank)\()"},
    {"a question in any system", "det(", before, nothing,
     R"(([\w.]*\.)?(lu|det|rank|cond|print|println|disp)\()"},
    {"another way to store a matrix", "sparse(", before, nothing,
     R"(([\w.]*\.)?((Immutable)?(Dense)?Matrix|sparse|full|sym)\(|(vec|array|mat)!)"},
    {"a parenthesis around a literal", "([1; 2])", before, nothing,
     R"(\((?=\[\[|\[[^\]]*;))"},
    {"a conversion", "single(", before, type,
     R"((?:[\w.]*\.)?(single|double|logical|(?:b?float|u?int|complex)\d+|(?:Float|Double)Tensor)\()"},
    {"the type of Julia's literal", "Float32[1 2]", before, type,
     R"(((?:Float|U?Int|ComplexF)\d*|Bool|Any|Real|BigInt|BigFloat|(?:Rational|Complex)(?:\{\w+\})?)(?=\[))"},
    // Further arguments.
    {"a type by keyword or by method", "dtype=np.float32", before | after, type,
     R"((?:dtype ?= ?|\.astype\()(['"]?<?[\w.]+['"]?),?)"},
    {"a type as the last argument", "np.float32)", after, type,
     R"(((?:\w+\.)?(?:b?float|u?int|complex|double|single)\d*)(?=\)))"},
    {"a shape", "shape=(2, 3)", before | after, shape,
     R"((?:shape|size) ?= ?[(\[](\d+),? ?(\d*)[)\]],?)"},
    {"a keyword that changes no entry", "device='cuda:0'", after, nothing,
     R"(grad_fn=<[\w:]+>|(device|requires_grad|weak_type|order|copy|name) ?= ?('[^']*'|"[^"]*"|\w+))"},
    // Statements.
    {"a declaration in C and its kin", "double a[2][3] = {", before, shape | type | c_code,
     R"(([A-Za-z][\w:<>, ]*(?:\[,?\]){0,9}[ >\]&])\w+(?:\[(\w*)(?:\*\w+)?\](?:\[(\w*)\])?)? *(?:= *(?=\{|new |$)|(?=\{)))"},
    {"a new array of Java or C#", "new double[][]", before, type | c_code,
     R"(new (\w+(?:\[,?\]){1,9}))"},
    {"a number that is given a name", "n = 3;", before, nothing,
     R"((?![ijIJ]\b)\w+ *= *[\d.]+ *(;|$))"},
    {"the start of a script in MATLAB", "clear all;", before, nothing,
     R"((clear|clc|format)[a-z ]*;)"},
    {"an assignment, or a label", "A_{1} =", before, nothing,
     R"((?:\[[A-Za-z_~, ]+\]|[A-Za-z_\\][\w.,:'^<>\\ ]*?(?:(?:\{\w+\}|\(\w*\))[\w.,:'^<>\\ ]*?){0,9}?) *(?::?=|<-|:(?= *(?:$|[\[{]|\w+\())))"},
    {"a line of words", "Here is my matrix.", before, remark,
     R"([A-Za-z][A-Za-z0-9',. ]*[A-Za-z0-9.]$)"},
    // What opens or closes.
    {"math mode, or inline code", "$", before | after, nothing,
     R"(\$|`|\\[\[\]()]|\\(begin|end)\{(equation|align)\*?\}|\\displaystyle)"},
    {"a bracket that LaTeX sizes", "\\left(", before | after, nothing,
     R"(\\(left|right)\\?[()\[\]{}|.])"},
    {"the end of a call, a statement or a sentence", ")", after, nothing,
     R"([),;>]|\.(?![\w.]))"},
    {"Mathematica's display", "// MatrixForm", after, nothing,
     R"(// *MatrixForm$)"},
  };
  // clang-format on
  return things;
}

}  // namespace gepp::detail
