/* Times a scanner alone, in place on the whole input. Its kinds count from one. */

int main(int argc, char **argv) {
  struct job job = job_from_arguments(argc, argv);
  for (int run = 0; run < job.runs; run++) {
    uint64_t start = now(), checksum = 0;
    YY_BUFFER_STATE buffer = yy_scan_buffer(job.input, job.length + 2);
    for (int kind; (kind = yylex());) {
      uint64_t offset = yytext - job.input;
      checksum = mix(checksum, kind - 1 + (offset << 8) + ((offset + yyleng) << 36));
    }
    yy_delete_buffer(buffer);
    report(now() - start, checksum);
  }
}
