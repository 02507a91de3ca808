<!-- @component A free way to put a file online, for someone with no website. -->
<script lang="ts">
  const SITE = "yourname.github.io";
</script>

<details class="small">
  <summary>I have no website</summary>
  <ol class="soft">
    <li>
      Make a free account at <a href="https://github.com/signup">github.com</a>. Say its name is <em>yourname</em>.
    </li>
    <li>
      <a href="https://github.com/new">Create a repository</a> there, which is a folder. Make it public, name it
      {SITE}, and switch on “Add README”.
    </li>
    <li>Above, enter https://{SITE}/rehome.json and save the file.</li>
    <li>In the repository, choose “Add file”, “Upload files”, add the file and press “Commit changes”.</li>
    <li>Give it a few minutes to appear, then check it here.</li>
  </ol>
</details>

<style>
  ol {
    margin-top: 4px;
    padding-left: 18px;
    list-style: lower-alpha;
  }
</style>
