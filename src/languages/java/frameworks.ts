import type { Frameworks } from "../classes/code/frameworks";

export const JAVA_FRAMEWORKS: Frameworks = {
  bases:
    /^(\w*(Activity|Fragment|Servlet)|(Intent|Job|JobIntent|Accessibility|FirebaseMessaging|Lifecycle)?Service|(MultiDex)?Application|BroadcastReceiver|ContentProvider|AppWidgetProvider|(Android)?ViewModel|Worker|(Surface|Text|Image|Recycler)?View|ViewGroup|(Frame|Linear|Relative|Constraint)Layout|J?Applet|JavaPlugin|AbstractMojo|AbstractProcessor|ServletContextListener)$/,
  namespaces: /^(androidx?|javax|jakarta|javafx|org\.(springframework|bukkit|apache\.maven))\./,
  annotations:
    /^(Component|Service|Repository|(Rest)?Controller(Advice)?|Configuration(Properties)?|SpringBootApplication|Entity|Embeddable|MappedSuperclass|Document|Web(Servlet|Filter|Listener)|Path|Named|ManagedBean|Stateless|Stateful|(Application|Request|Session)Scoped|AndroidEntryPoint|Mojo|Plugin|Xml(RootElement|Type)|Json(Deserialize|IgnoreProperties|Include))$/,
  memberAnnotations: /^(Inject|Autowired|PostConstruct|PersistenceContext|FXML|Json(Creator|Property)|SerializedName)$/,
  serialised: /^(Serializable|Externalizable|Parcelable)$/,
  configuration: /\.(xml|fxml|properties|ya?ml|factories|imports)$|META-INF\/services\//,
};
