% Octave's lu for `gepp check --exec 'octave-cli --quiet --norc octave_adapter.m'`.
% jsondecode and jsonencode can each lose the last digit, so the numbers go through sscanf and sprintf.
while true
  [line, count] = fscanf(stdin, " %[^\n]", 1);  % fgetl would wait for the next line.
  if count == 0, break; end
  id = regexp(line, '"id": *(\d+)', "tokens", "once"){1};
  type = regexp(line, '"type": *"(\w+)"', "tokens", "once"){1};
  text = line(index(line, "["):rindex(line, "]"));
  parts = 1 + (type(1) == "c");
  m = 1 + numel(strfind(text, [repmat("]", 1, parts), ","]));
  text(text == "[" | text == "]" | text == ",") = " ";
  x = reshape(sscanf(text, "%f"), parts, []);
  a = reshape(x(1, :) + 1i * (parts == 2) * x(end, :), [], m).';
  if type(2) == "3", a = single(a); end

  [l, u, order] = lu(a, "vector");
  packed = zeros(size(a), class(a));
  packed(:, 1:columns(l)) = tril(l, -1);
  packed(1:rows(u), :) += u;

  x = [real(packed.'(:)), imag(packed.'(:))](:, 1:parts).';
  entries = repmat({"%.17g,", "[%.17g,%.17g],"}{parts}, 1, columns(a));
  body = regexprep(sprintf(["[", entries(1:end - 1), "],"], x)(1:end - 1), "Inf", "Infinity");
  printf('{"id": %s, "rows": %s, "lu": [%s]}\n', id, jsonencode(order), body);
  fflush(stdout);
end
